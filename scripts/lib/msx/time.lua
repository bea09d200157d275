--- A machine's methods for time.

local address = require "msx.address"
local check = require "msx.check"
local reads = require "msx.reads"
local wait = require "msx.wait"
local warning = require "msx.warning"

---@param self msx.Machine
---@param where msx.Address
---@return string
local function present_place(self, where)
  local session = self._session
  local line = session:running_line()
  if line == false then
    return "BASIC is at its prompt, so the program has ended"
  elseif line and session:line_number(where) then
    return ("The program is at line %d"):format(line)
  end
  return "The CPU is at " .. session:describe(self.cpu.pc)
end

--- In C and BASIC 0 is false, so a condition that returns a variable's 0 was meant to wait.
---@param self msx.Machine
---@param reads_before integer
local function warn_of_zero(self, reads_before)
  local read = reads.count > reads_before and reads.latest()
  if read and read.method == "get" and read.value == 0 then
    warning.print_once(self, "m:wait has ended because its condition returned 0, which is true in Lua. "
      .. 'To wait until it is not 0, write m:get("%s") ~= 0', read.at)
  end
end

---@class msx.Machine
local Machine = {}

--- Runs to the first instruction boundary at or after that many more vertical syncs.
---@param frames? integer Default 1.
function Machine:run(frames)
  self._session:run(check.integer(frames == nil and 1 or frames, "m:run: frames", 0))
end

--- Runs instructions. Taking an interrupt counts as one, and so does each repetition of a HALT.
---@param count? integer Default 1.
function Machine:step(count)
  for _ = 1, check.integer(count == nil and 1 or count, "m:step: the count", 0) do
    self._session:step()
  end
end

--- Runs to the first instruction boundary at or after so many cycles.
---@param cycles integer
function Machine:run_cycles(cycles)
  self._session:run_cycles(check.integer(cycles, "m:run_cycles: cycles", 0))
end

---@return integer frames Vertical syncs since the script got the machine.
function Machine:frame()
  return self._session:frame()
end

---@return integer cycles Z80 cycles since the script got the machine.
function Machine:cycles()
  return self._session:cycles()
end

--- Runs until the instruction at `where` is next, or the first statement of a line such as "line 100".
---@param where msx.Address
---@param options? msx.WaitOptions
function Machine:run_to(where, options)
  local session, budget = self._session, wait.only_budget(options, "m:run_to")
  address.resolve(session, where, 0xFFFF)
  if not session:run_to(where, budget) then
    -- A line is gone if the program has loaded another program meanwhile.
    local description = session:line_number(where) and where or session:describe(where)
    wait.fail("the program did not reach %s in %d frames. %s", description, budget, present_place(self, where))
  end
end

--- Runs frame by frame until `condition` returns a true value, and returns that value.
---@generic T
---@param condition fun(m: msx.Machine): T
---@param options? msx.WaitOptions
---@return T
function Machine:wait(condition, options)
  check.type(condition, "function", "m:wait: the condition")
  local budget = wait.only_budget(options, "m:wait")
  local reads_before
  local result = wait.for_condition(self._session, budget, function()
    reads_before = reads.count
    return condition(self)
  end)
  if not result then
    reads.before_condition = reads_before
    wait.fail("the condition did not come true in %d frames. To wait longer, pass { frames = N }", budget)
  elseif result == 0 then
    warn_of_zero(self, reads_before)
  end
  return result
end

return Machine
