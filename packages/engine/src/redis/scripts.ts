/** One atomic script for each change of state. Lua does not roll back, so each one checks, then writes. */
import { READ_BYTES } from '../protocol.ts';
import { ADMISSION_LUA } from './admission-lua.ts';
import { LEDGER_LUA, MARK_LENGTH } from './ledger-lua.ts';

/** A worker that has been silent this long is taken for dead. */
export const WORKER_SILENCE_MS = 6000;
/** The workers sweep this often between them. A job that nobody has touched for longer is queued again. */
const SWEEP_MS = 2000;

const BODIES = {
  /** { run, group, size, need } → a verdict, and the memory limit */
  admit: `
    return { admitRun(request.run, request.group, request.size, request.need), limit }`,

  /** { run, group, given, seed } → jobs to queue */
  submit: `
    local run, group, growth = request.run, request.group, request.given.growth
    if call('EXISTS', key(run)) == 1 then return {} end
    create(run, request.given, group)
    call('PERSIST', key(run, 'attachments'))
    if request.given.fields.keep ~= 'nothing' then call('ZADD', space .. 'runs', now, run) end
    dropRequest()
    if call('HDEL', reservations, run) == 1 then reserve(run, group, growth) end
    return release(group)`,

  /** { job, withContext } → the task and its run, or nothing if it is not open */
  claim: `
    local run, id = request.job.run, request.job.task
    local task = openTask(request.job)
    if not task then return false end
    task.deliveries = task.deliveries + 1
    call('HSET', key(run, 'tasks'), id, cjson.encode(task))
    -- Measuring takes time, and tasks this small cannot add up to much.
    local room = task.bytes > 4096 and roomToSplit()
    return {
      call('HMGET', key(run), 'about', 'format', 'sliceMs', 'width', 'timeoutMs', 'bytes'),
      { task.deliveries, call('HLEN', key(run, 'tasks')), now - field(run, 'createdAt'), liveThreads(), room },
      call('HGETALL', key(run, 'counters')),
      call('HGET', key(run, 'payloads'), id),
      task.attachment and call('HGET', key(run, 'attachments'), task.attachment) or false,
      request.withContext and call('HMGET', key(run), 'kind', 'input', 'phaseData'),
    }`,

  /** { job, counters, records, promoted, next, seed } → jobs to queue, or nothing if another commit came first */
  commit: `
    local job, next = request.job, request.next
    local run, task = job.run, openTask(job)
    if not task then return false end
    local group, name = field(run, 'group'), jobName(run, job.phase, job.task)
    if next.kind == 'stay' then
      -- The task does not close, so only the seed tells a new commit from one sent again after a reconnect.
      if task.stayed ~= request.seed then
        task.stayed = request.seed
        call('HSET', key(run, 'tasks'), job.task, cjson.encode(task))
        account(run, request.counters, {})
      end
      return markResident(group, name) and release(group) or {}
    end
    if endIfTooLarge(run) then return release(group) end
    if next.kind == 'phase' then call('HSET', key(run), 'weightLeft', field(run, 'weight')) end
    call('HDEL', key(run, 'tasks'), job.task)
    call('HDEL', key(run, 'payloads'), job.task)
    call('SREM', space .. 'open', job.task)
    unqueue(group, name)
    weigh(run, task, -1)
    account(run, request.counters, request.records)
    local added = requestBytes
    for _, given in ipairs(request.promoted) do
      local child = newId()
      given.fields.parent = run
      call('SADD', key(run, 'promoted'), child)
      create(child, given, group)
      reserve(child, group, given.growth)
      added = added + given.growth
    end
    if added > (sliceBytes(run) or added) then call('HSET', key(run), 'sliceBytes', added) end
    local held
    if next.kind == 'tasks' then
      held = open(run, next.tasks, task.weight)
    elseif next.kind == 'phase' then
      beginPhase(run)
      if next.data then call('HSET', key(run), 'phaseData', next.data) end
      if next.format then call('HSET', key(run), 'format', next.format) end
      held = open(run, next.tasks, 1)
    else
      finish(run, 'done', next.status, next.result)
    end
    next = nil
    dropRequest()
    local jobs = release(group)
    if held then table.insert(jobs, 1, held) end
    return jobs`,

  /** { run, status, error?, record?, delete?, seed } → jobs to queue, and tasks whose jobs can go */
  end: `
    local run, jobs = request.run, {}
    if field(run, 'status') == 'running' then
      local group = field(run, 'group')
      if request.error then call('HSET', key(run), 'error', request.error) end
      call('HSET', key(run), 'weightLeft', field(run, 'weight'))
      finish(run, request.status, request.status, request.record)
      jobs = release(group)
    end
    if request.delete then delete(run) end
    return { jobs, dropped }`,

  /** { run } → its fields, sizes and counters, or nothing */
  view: `
    local run = request.run
    local status = field(run, 'status')
    if not status then return false end
    return {
      call('HMGET', key(run), 'kind', 'format', 'about', 'status', 'error', 'phase', 'weight', 'createdAt', 'endedAt',
        'outcome', 'freed', 'weightLeft'),
      { call('HLEN', key(run, 'tasks')), call('SCARD', key(run, 'promoted')),
        tonumber(field(run, 'discarded')), call('LLEN', key(run, 'records')) },
      call('HGETALL', key(run, 'counters')),
      status == 'running' and lacksMemory(run),
    }`,

  /** { run, from, count } → records, each behind its mark */
  records: `
    local run, records, bytes = request.run, {}, 0
    local first = request.from - (field(run, 'discarded') or 0)
    -- Redis cannot tell a record's size without giving it, so they are taken in steps that are safe for the largest.
    -- Among small records a step is at least 8, since each one walks the list anew.
    local safeStep = math.floor(${READ_BYTES} / (1 + (field(run, 'largest') or ${READ_BYTES})))
    while first >= 0 and #records < request.count do
      local leastStep = #records > 0 and #records[#records] < ${READ_BYTES} / 64 and 8 or 1
      local at, step = first + #records, math.min(math.max(safeStep, leastStep), request.count - #records)
      local taken = call('LRANGE', key(run, 'records'), at, at + step - 1)
      for _, record in ipairs(taken) do
        table.insert(records, record)
        bytes = bytes + #record - ${MARK_LENGTH}
        if bytes >= ${READ_BYTES} then return records end
      end
      if #taken < step then break end
    end
    return records`,

  /** { run, position } → the mark of the record before it, or nothing */
  mark: `
    return markBefore(request.run, request.position)`,

  /** { run, before } → jobs to queue */
  discard: `
    return discard(request.run, request.before) and release(field(request.run, 'group')) or {}`,

  /** { run, before } → jobs to queue */
  acknowledge: `
    local run = request.run
    if not field(run, 'status') or field(run, 'freed') then return {} end
    local stored = field(run, 'discarded') + call('LLEN', key(run, 'records'))
    call('HSET', key(run), 'delivered', math.max(field(run, 'delivered') or 0, math.min(request.before, stored)))
    call('ZADD', delivered, 'NX', now, run)
    makeRoom(0)
    local group = field(run, 'group')
    return group and release(group) or {}`,

  /** { worker, report?, jobs } → those of its jobs that are no longer open. Without a report, the worker leaves. */
  heartbeat: `
    if request.report then
      request.report.seenAt = now
      call('HSET', space .. 'workers', request.worker, cjson.encode(request.report))
      call('PEXPIRE', space .. 'workers', ${WORKER_SILENCE_MS})
    else
      call('HDEL', space .. 'workers', request.worker)
    end
    local closed = {}
    for _, job in ipairs(request.jobs) do
      if openTask(job) then
        call('ZADD', groupKey(field(job.run, 'group'), 'queued'), 'XX', now, jobName(job.run, job.phase, job.task))
      else
        table.insert(closed, job.task)
      end
    end
    return closed`,

  /** { force } → jobs to queue. It counts the live threads, and finds the open tasks that may have no job. */
  sweep: `
    if not call('SET', space .. 'swept', 1, 'NX', 'PX', ${SWEEP_MS}) and not request.force then return {} end
    local workers, threads = call('HGETALL', space .. 'workers'), 0
    for at = 1, #workers, 2 do
      local report = cjson.decode(workers[at + 1])
      if now - report.seenAt > ${WORKER_SILENCE_MS} then
        call('HDEL', space .. 'workers', workers[at])
      else
        threads = threads + report.threads
      end
    end
    call('SET', space .. 'threads', threads, 'PX', ${WORKER_SILENCE_MS})
    makeRoom(reserved())
    local jobs = {}
    for _, group in ipairs(call('SMEMBERS', space .. 'groups')) do
      local untouched = call('ZRANGEBYSCORE', groupKey(group, 'queued'), 0, now - ${SWEEP_MS})
      for _, job in ipairs(untouched) do table.insert(jobs, job) end
      for _, job in ipairs(release(group)) do table.insert(jobs, job) end
    end
    return jobs`,
};

export type ScriptName = keyof typeof BODIES;

export const SCRIPTS = Object.entries(BODIES).map(([name, body]) => ({
  name,
  lua: LEDGER_LUA + ADMISSION_LUA + body,
}));
