--- Remembers the latest values that each line of a script has read from a machine, to explain a failure with them.

local reads = {}

local READS_PER_LINE, MOST_MACHINES = 8, 3

--- For m:get in C, it is the object that the name meant at that time, or the objects from which a value was computed.
---@alias msx.ReadView msx.View|msx.c.Operand|{ loaded: msx.c.Load[] }

---@class msx.Read
---@field number integer Reads are numbered in their order.
---@field machine msx.Machine
---@field restores integer The machine's count at that time.
---@field method "peek"|"peek16"|"read"|"get"
---@field at msx.Address As the script gave it.
---@field view msx.ReadView?
---@field value any
---@field tick integer With `entries`, the moment in the machine's history.
---@field entries integer
---@field source string The file of the script, as debug.getinfo names it.
---@field line integer
---@field caller_source string? With `caller_line`, the place from which that code was called.
---@field caller_line integer?

--- For each source and line, a ring of reads.
---@alias msx.ReadLog { machine: msx.Machine, rings: table<string, table<integer, msx.Read[]|{ last: integer }>> }

--- How many reads have been noted.
reads.count = 0

--- Set when m:wait gives up: the count before the last test of its condition.
---@type integer?
reads.before_condition = nil

--- Those of the latest few machines, with the latest first. They keep their machines alive.
---@type msx.ReadLog[]
local logs = {}

---@param machine msx.Machine
---@return msx.ReadLog
local function bring_to_front(machine)
  for i, log in ipairs(logs) do
    if rawequal(log.machine, machine) then
      table.insert(logs, 1, table.remove(logs, i))
      return log
    end
  end
  table.insert(logs, 1, { machine = machine, rings = {} })
  logs[MOST_MACHINES + 1] = nil
  return logs[1]
end

--- The arguments after the value are the results of session:mark(), which the machine's method must call itself.
---@param machine msx.Machine
---@param method string
---@param at msx.Address
---@param view msx.ReadView?
---@param value any
---@param tick integer
---@param entries integer
---@param source string?
---@param line integer
---@param caller_source string?
---@param caller_line integer?
---@return any value
function reads.note(machine, method, at, view, value, tick, entries, source, line, caller_source, caller_line)
  if not source then
    return value
  end
  local log = logs[1]
  if not log or log.machine ~= machine then
    log = bring_to_front(machine)
  end
  local rings = log.rings[source]
  if not rings then
    rings = {}
    log.rings[source] = rings
  end
  local ring = rings[line]
  if not ring then
    ring = { last = 0 }
    rings[line] = ring
  end
  local number, slot = reads.count + 1, ring.last % READS_PER_LINE + 1
  reads.count, ring.last = number, slot
  local read = ring[slot]
  if read then
    read.number, read.restores, read.method, read.at, read.view = number, machine._restores, method, at, view
    read.value, read.tick, read.entries = value, tick, entries
    read.caller_source, read.caller_line = caller_source, caller_line
  else
    ring[slot] = { number = number, machine = machine, restores = machine._restores, method = method, at = at,
      view = view, value = value, tick = tick, entries = entries, source = source, line = line,
      caller_source = caller_source, caller_line = caller_line }
  end
  return value
end

---@param is_wanted fun(read: msx.Read): boolean?
---@return msx.Read[] # The latest is the first.
function reads.select(is_wanted)
  local selected = {}
  for _, log in ipairs(logs) do
    for _, rings in next, log.rings do
      for _, ring in next, rings do
        for _, read in ipairs(ring) do
          selected[#selected + 1] = is_wanted(read) and read or nil
        end
      end
    end
  end
  table.sort(selected, function(a, b)
    return a.number > b.number
  end)
  return selected
end

---@return msx.Read?
function reads.latest()
  return reads.select(function(read) return read.number == reads.count end)[1]
end

--- A computed value, such as that of "a > b", stands for a read of each variable in it.
---@param read msx.Read
---@return msx.Read[]
function reads.split(read)
  local parts = {}
  for i, load in ipairs(read.method == "get" and read.view and read.view.loaded or {}) do
    parts[i] = setmetatable({ at = load.text, view = load.object, value = load.value }, { __index = read })
  end
  return parts[1] and parts or { read }
end

return reads
