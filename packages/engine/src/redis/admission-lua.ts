/**
 * The routines that decide which work may begin, so that it never fills Redis. They follow those of the ledger.
 *
 * Large work reserves the bytes that it will add: a run until it ends, and a slice that stores records until it
 * commits. Work is admitted while Redis's used memory and all reservations stay under a threshold. A reservation is
 * never given back. It lapses when its holder is no longer open, so a worker that dies, or that is of a release
 * without reservations, leaks none.
 */
import { JOBS_PER_THREAD, LEAST_PROMOTED_LIMIT, SLICE_OUTPUT_BYTES } from '../protocol.ts';

/** The part of `maxmemory` that is planned for. The rest is for small work, and for commands on their way. */
const THRESHOLD = 0.85;
/** Work is large if it needs more than this part of `maxmemory`. That bounds the number of reservations. */
const SMALL_PART = 1 / 256;
/** A need is a generous guess, so it counts for at most this part. Otherwise work that fits might never begin. */
const GREATEST_PART = 0.5;
/** Work that waits only for slices to commit holds its place this long after it last asked. */
const WAITING_MS = 5000;
/** A run that was admitted has this long to arrive. */
const UPLOAD_MS = 60_000;
/** A freed run leaves a note of about 1 kB. One note is kept for so many bytes of `maxmemory`. */
const BYTES_PER_NOTE = 20_000;

export const ADMISSION_LUA = `
local reservations, delivered = space .. 'reserved', space .. 'delivered'

-- The memory that Redis holds against its limit, which is 0 for none. It leaves out the buffers for replicas and the
-- log. This request's own copies are left out too.
local used, limit
local function measure()
  local memory = request.memory or call('INFO', 'memory')
  local function figure(name) return tonumber(memory:match(name .. ':(%d+)')) or 0 end
  used = figure('used_memory') - figure('mem_not_counted_for_evict') - 2 * requestBytes
  limit = figure('maxmemory')
end

local function isLimited()
  if limit then return limit > 0 end
  measure()
  -- A large reply leaves garbage that would pass for data.
  if limit > 0 and 1024 * collectgarbage('count') > math.max(4 * 2 ^ 20, limit / 50) then
    collectgarbage()
    measure()
  end
  return limit > 0
end

-- The bytes that are reserved in all, and those of slices among them, and the groups that hold any.
local function reserved(except)
  local entries, all, slices, groups = call('HGETALL', reservations), 0, 0, {}
  for at = 1, #entries, 2 do
    local holder, entry = entries[at], cjson.decode(entries[at + 1])
    local isSlice, stands = call('SISMEMBER', space .. 'open', holder) == 1, false
    if entry.expires then stands = now < entry.expires else stands = isSlice or field(holder, 'status') == 'running' end
    if not stands then
      call('HDEL', reservations, holder)
    elseif holder ~= except then
      all, slices, groups[entry.group] = all + entry.bytes, slices + (isSlice and entry.bytes or 0), true
    end
  end
  return all, slices, groups
end

local function isLarge(need) return isLimited() and need > ${SMALL_PART} * limit end

-- The room that must be free for work to begin. Work that would run alone is given the benefit of the doubt.
local function roomFor(need, othersReserved)
  return math.min(need, ${GREATEST_PART} * limit) / (othersReserved > 0 and 1 or 2) + othersReserved
end

local function reserve(holder, group, need, forMs)
  if not isLarge(need) then return end
  local entry = { group = group, bytes = math.min(need, ${GREATEST_PART} * limit), expires = forMs and now + forMs }
  call('HSET', reservations, holder, cjson.encode(entry))
end

-- Frees what commands have delivered of a run. An ended run that is delivered whole keeps only a note of itself.
local function free(run)
  local records = tonumber(field(run, 'delivered'))
  if not records then return end
  discard(run, records)
  if field(run, 'status') == 'running' or call('EXISTS', key(run, 'records')) == 1 then return end
  call('HDEL', key(run), 'result', 'input', 'delivered')
  call('DEL', key(run, 'attachments'))
  call('HSET', key(run), 'freed', 1)
  if call('RPUSH', space .. 'freed', run) > limit / ${BYTES_PER_NOTE} then delete(call('LPOP', space .. 'freed')) end
end

-- Tells whether so many more bytes stay under the threshold. If not at first, it frees the oldest deliveries.
local function makeRoom(bytes)
  while isLimited() and used + bytes > ${THRESHOLD} * limit do
    local oldest = bytes < ${THRESHOLD} * limit and call('ZPOPMIN', delivered)[1]
    if not oldest then return false end
    free(oldest)
    -- A measurement that came with the request cannot be taken again, so the next request goes on from here.
    if request.memory then return false end
    measure()
  end
  return true
end

-- Tells whether work may begin. With keepPlace, slices leave room for it meanwhile, or a batch would starve it.
local function admit(holder, group, need, keepPlace)
  if not isLimited() then return true end
  local all, slices = reserved(holder)
  local wanted = roomFor(need, all)
  call('HDEL', reservations, holder)
  if makeRoom(wanted) then return true end
  if keepPlace and used + roomFor(need, all - slices) <= ${THRESHOLD} * limit then reserve(holder, group, need, ${WAITING_MS}) end
  return false
end

-- Whether a run that is to be submitted may come now, and if not, what is in its way.
local function admitRun(run, group, size, need)
  if not isLimited() then return 'admitted' end
  if size > ${THRESHOLD} * limit then return 'never' end
  if isLarge(need) then
    -- The size is known, so unlike a guess it must fit whole.
    if admit(run, group, need, true) and makeRoom(size) then
      reserve(run, group, need, ${UPLOAD_MS})
      return 'admitted'
    end
  elseif makeRoom(need) or used + need <= limit then
    return 'admitted'
  end
  local all, _, groups = reserved(run)
  if groups[group] then return 'own work' end
  return all == 0 and used + math.min(size, ${SMALL_PART} * limit) > limit and 'full' or 'other work'
end

-- What one slice of a run may add to Redis, if the run stores records.
local function sliceBytes(run)
  return field(run, 'backlog') and math.max(${SLICE_OUTPUT_BYTES}, tonumber(field(run, 'sliceBytes') or 0))
end

local function isAheadOfReader(run)
  local backlog = tonumber(field(run, 'backlog') or 0)
  return backlog > 0 and call('LLEN', key(run, 'records')) >= backlog
end

-- Whether a run must not wait for the threshold: it holds nothing that could be freed, and no work is under way whose
-- end would make room. It then goes on one slice at a time. A listing's slice is gone as soon as it is read.
local function mayScrapeBy(run, need)
  local group = field(run, 'group')
  if call('EXISTS', key(run, 'records'), key(run, 'promoted'), groupKey(group, 'queued')) > 0 then return false end
  return reserved(run) == 0 and used + (field(run, 'backlog') == '0' and roomFor(need, 0) or 0) <= limit
end

-- Whether a running run is getting nowhere for want of memory.
local function lacksMemory(run)
  if not isLimited() then return false end
  if used > limit then return true end
  local isIdle = call('LLEN', key(run, 'waiting')) == call('HLEN', key(run, 'tasks'))
    and call('EXISTS', key(run, 'promoted')) == 0
  local need = isIdle and sliceBytes(run)
  return need and used + roomFor(need, reserved(run)) > ${THRESHOLD} * limit and not mayScrapeBy(run, need)
end

-- The bytes that one thread may add by splitting its task, or nothing if there is no limit.
local function roomToSplit()
  return isLimited() and math.max(0, ${THRESHOLD} * limit - used - reserved()) / (2 * math.max(1, liveThreads()))
end

-- Fills a group's place in the queue, its runs taking turns. Gives the jobs that the caller must queue.
local function release(group)
  local turns, queued = groupKey(group, 'turns'), groupKey(group, 'queued')
  local places = ${JOBS_PER_THREAD} * math.max(1, liveThreads())
  local jobs, passed = {}, 0
  while call('ZCARD', queued) - call('SCARD', groupKey(group, 'residents')) < places and passed < call('LLEN', turns) do
    local run = call('LMOVE', turns, turns, 'LEFT', 'RIGHT')
    -- The task that ends an exhausted phase stores nothing, so it needs no room.
    local need = field(run, 'exhausted') ~= field(run, 'phase') and sliceBytes(run)
    if call('SCARD', key(run, 'promoted')) >= math.max(${LEAST_PROMOTED_LIMIT}, places) or isAheadOfReader(run)
      or need and not (admit(run, group, need, call('EXISTS', queued) == 0) or mayScrapeBy(run, need)) then
      passed = passed + 1
    else
      local task = call('LPOP', key(run, 'waiting'))
      local job = jobName(run, field(run, 'phase'), task)
      if call('EXISTS', key(run, 'waiting')) == 0 then call('RPOP', turns) end
      if need then reserve(task, group, need) end
      call('ZADD', queued, now, job)
      table.insert(jobs, job)
      passed = 0
    end
  end
  call(call('EXISTS', turns, queued) > 0 and 'SADD' or 'SREM', space .. 'groups', group)
  return jobs
end

-- Ends a run whose next commit could never fit, since it would stop all other work. Tells whether it did.
local function endIfTooLarge(run)
  if requestBytes < 2 ^ 20 or not isLimited() then return false end
  local size = requestBytes + call('HSTRLEN', key(run), 'input')
  if size <= ${THRESHOLD} * limit then return false end
  -- A whole batch can be resumed later, but a failed run of it would keep that status for good.
  local whole = field(run, 'parent') or run
  local reason = 'it needs %.0f MB at once, and Redis has a maxmemory of %.0f MB'
  call('HSET', key(whole), 'error', cjson.encode(reason:format(size / ${THRESHOLD} / 1e6, limit / 1e6)))
  finish(whole, 'failed', 'failed')
  return true
end
`;
