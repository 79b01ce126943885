/**
 * The routines that the ledger's scripts share. docs/protocol.md lists the keys.
 * Every script gets the key space as ARGV[1], and its request, in JSON, as ARGV[2].
 */
import { EXHAUSTED, FAMILY_MARK } from '../protocol.ts';

/** How long the result of a run that keeps nothing waits for its reader. */
const GRACE_SECONDS = 24 * 3600;

/** A stored record starts with its mark, of this many characters. */
export const MARK_LENGTH = 10;

export const LEDGER_LUA = `
local space, request, requestBytes = ARGV[1], cjson.decode(ARGV[2]), #ARGV[2]
local call = redis.call
local time = call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)

-- This deletes nothing, but it counts as a write. A replica refuses it, so even a reader learns of a failover. A full
-- server allows it, and then lets the script write on, so work can be finished or deleted there.
call('DEL', space .. 'nothing')

-- Lets go of a large request. Some servers count Lua's memory against their limit, and collect it only much later.
local function dropRequest()
  if requestBytes < 2 ^ 18 then return end
  request, ARGV[2] = { memory = request.memory }, nil
  -- Each collection halves the buffer in which Lua joins strings.
  for _ = 1, 3 do collectgarbage() end
end

local function key(run, part) return space .. 'run:' .. run .. (part and ':' .. part or '') end
local function field(run, name) return call('HGET', key(run), name) end
local function groupKey(group, part) return space .. 'group:' .. group .. ':' .. part end
local function jobName(run, phase, task) return run .. ' ' .. phase .. ' ' .. task end
local function notify(message) call('PUBLISH', space .. 'notices', message) end
local function liveThreads() return tonumber(call('GET', space .. 'threads') or 0) end

-- Ids come from the caller's random seed, never from a parent's id: after Redis has lost its last
-- commits, a late slice must not pass for a task that was made again with other contents.
local made = 0
local function newId()
  made = made + 1
  return request.seed .. made
end

-- Decimal addition, since totals outgrow both doubles and HINCRBY.
local function plus(a, b)
  local sum, carry = '', 0
  while #a > 0 or #b > 0 or carry > 0 do
    local part = (tonumber(a:sub(-9)) or 0) + (tonumber(b:sub(-9)) or 0) + carry
    a, b, carry = a:sub(1, -10), b:sub(1, -10), math.floor(part / 1e9)
    sum = string.format('%09d', part % 1e9) .. sum
  end
  return sum:match('^0*(%d+)$')
end

local function account(run, counters, records)
  for name, value in pairs(counters) do
    call('HSET', key(run, 'counters'), name, plus(call('HGET', key(run, 'counters'), name) or '0', value))
  end
  if #records == 0 then return end
  local mark = redis.sha1hex((field(run, 'mark') or '') .. request.seed):sub(1, ${MARK_LENGTH})
  local largest = tonumber(field(run, 'largest') or 0)
  for _, record in ipairs(records) do
    call('RPUSH', key(run, 'records'), mark .. record)
    largest = math.max(largest, #record)
  end
  call('HSET', key(run), 'mark', mark, 'largest', largest)
  notify(run)
end

-- The mark of the record before a position, or false if that is not known.
local function markBefore(run, position)
  local at = position - 1 - (field(run, 'discarded') or 0)
  if at < 0 then return at == -1 and field(run, 'discardedMark') end
  local record = call('LINDEX', key(run, 'records'), at)
  return record and record:sub(1, ${MARK_LENGTH})
end

-- Frees the records before a position. Tells whether there were any.
local function discard(run, before)
  local discarded = field(run, 'discarded')
  local count = discarded and math.min(before - discarded, call('LLEN', key(run, 'records'))) or 0
  if count <= 0 then return false end
  call('HSET', key(run), 'discardedMark', markBefore(run, discarded + count), 'discarded', discarded + count)
  call('LTRIM', key(run, 'records'), count, -1)
  return true
end

-- The job's task, if it is open.
local function openTask(job)
  local task = field(job.run, 'phase') == job.phase and call('HGET', key(job.run, 'tasks'), job.task)
  return task and cjson.decode(task)
end

-- Adds a task to its run's sums, or with sign -1 takes it out.
local function weigh(run, task, sign)
  call('HINCRBYFLOAT', key(run), 'weight', sign * task.weight)
  if task.bytes > 0 then call('HINCRBY', key(run), 'bytes', sign * task.bytes) end
  if not task.racer then call('HINCRBY', key(run), 'pending', sign) end
end

local function delete(run)
  call('UNLINK', key(run), key(run, 'counters'), key(run, 'records'), key(run, 'attachments'))
  call('ZREM', space .. 'delivered', run)
  call('ZREM', space .. 'runs', run)
end

-- A resident stays among its group's queued jobs, where the sweep finds it if its worker dies, but takes no place there.
local function markResident(group, job)
  call('ZADD', groupKey(group, 'queued'), now, job)
  return call('SADD', groupKey(group, 'residents'), job) == 1
end

local function unqueue(group, job)
  call('SREM', groupKey(group, 'residents'), job)
  return call('ZREM', groupKey(group, 'queued'), job) == 1
end

-- The tasks that this script dropped while they had jobs.
local dropped = {}

-- Drops all of a run's open work, tells those who are running it, and names a new phase.
local function beginPhase(run)
  local group, phase = field(run, 'group'), field(run, 'phase')
  for _, task in ipairs(call('HKEYS', key(run, 'tasks'))) do
    call('SREM', space .. 'open', task)
    if unqueue(group, jobName(run, phase, task)) then table.insert(dropped, task) end
  end
  call('LREM', groupKey(group, 'turns'), 0, run)
  for _, child in ipairs(call('SMEMBERS', key(run, 'promoted'))) do
    beginPhase(child)
    delete(child)
  end
  call('UNLINK', key(run, 'tasks'), key(run, 'payloads'), key(run, 'waiting'), key(run, 'promoted'))
  call('HSET', key(run), 'phase', newId(), 'weight', 0, 'bytes', 0, 'pending', 0)
  notify(run .. ' ' .. phase)
end

local function firstNonRacer(run)
  for at = 0, call('LLEN', key(run, 'waiting')) - 1 do
    local id = call('LINDEX', key(run, 'waiting'), at)
    if not cjson.decode(call('HGET', key(run, 'tasks'), id)).racer then return id end
  end
end

-- Opens tasks, and alone decides that a phase is exhausted: when only racers are left. Gives the held job, if any.
local function open(run, tasks, weight)
  local group, held = field(run, 'group'), nil
  local wasWaiting = call('EXISTS', key(run, 'waiting'))
  for _, given in ipairs(tasks) do
    local id = newId()
    local task = { weight = given.share * weight, bytes = #given.payload, racer = given.racer,
                   attachment = given.attachment, deliveries = 0 }
    call('HSET', key(run, 'tasks'), id, cjson.encode(task))
    call('HSET', key(run, 'payloads'), id, given.payload)
    local leader = task.racer and firstNonRacer(run)
    if given.held then
      held = jobName(run, field(run, 'phase'), id)
      markResident(group, held)
    elseif leader then call('LINSERT', key(run, 'waiting'), 'AFTER', leader, id)
    else call('RPUSH', key(run, 'waiting'), id) end
    call('SADD', space .. 'open', id)
    weigh(run, task, 1)
  end
  if call('EXISTS', key(run, 'waiting')) > wasWaiting then call('RPUSH', groupKey(group, 'turns'), run) end
  if field(run, 'pending') == '0' and call('EXISTS', key(run, 'promoted')) == 0 then
    beginPhase(run)
    call('HSET', key(run), 'exhausted', field(run, 'phase'))
    open(run, { { payload = '${EXHAUSTED}', share = 0 } }, 1)
  end
  return held
end

local function create(run, given, group)
  call('HSET', key(run), 'status', 'running', 'group', group, 'phase', newId(), 'createdAt', now,
    'weight', 0, 'bytes', 0, 'pending', 0, 'discarded', 0)
  for name, value in pairs(given.fields) do call('HSET', key(run), name, value) end
  account(run, given.counters, {})
  open(run, given.tasks, 1)
end

-- Gives a run its final status. A promoted run is folded into its parent, as a record.
local function finish(run, status, outcome, record)
  beginPhase(run)
  local parent, keep = field(run, 'parent'), field(run, 'keep')
  if parent then
    local sums, own = { ['status:' .. outcome] = '1' }, call('HGETALL', key(run, 'counters'))
    for at = 1, #own, 2 do
      if not own[at]:find('${FAMILY_MARK}') then sums[own[at]] = own[at + 1] end
    end
    delete(run)
    call('SREM', key(parent, 'promoted'), run)
    account(parent, sums, { record })
    return open(parent, {}, 1)
  end
  call('HSET', key(run), 'status', status, 'outcome', outcome, 'endedAt', now)
  if status == 'done' then call('HSET', key(run), 'result', record) end
  call('HDEL', key(run), 'phaseData', 'weight', 'bytes', 'pending', 'mark', 'exhausted')
  if keep ~= 'input' then
    call('HDEL', key(run), 'input')
    call('UNLINK', key(run, 'attachments'))
  end
  if keep == 'nothing' then
    for _, name in ipairs({ key(run), key(run, 'counters'), key(run, 'records') }) do
      call('EXPIRE', name, ${GRACE_SECONDS})
    end
  end
end
`;
