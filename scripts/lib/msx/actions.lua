--- Notes what a script does to its machines, and from which lines, for the filmstrip.

local core = require "msx.core"

local trace_action = core.trace_action
local KINDS = core.action_kinds()

--- The methods that run or change a machine, by kind. Methods that only read are not noted.
local METHODS = {
  run = "run step run_cycles record_sound measure",
  wait = "run_to wait wait_text wait_stable wait_exit",
  input = "down up press type joy joy_down joy_up mouse paddle touch light_pen send_midi send_serial",
  change = "write poke poke16 vwrite vpoke set call plug insert_disk",
  expectation = "expect_screen expect_text expect_memory expect_sound expect_cycles expect_no_missed_frame "
    .. "expect_no_hang",
  jump = "restore power_cycle",
}

---@type table<string, integer>
local kind_of = {}
for kind, names in next, METHODS do
  for name in names:gmatch("%S+") do
    kind_of[name] = KINDS[kind]
  end
end

---@type table<userdata, true>
local sessions = setmetatable({}, { __mode = "k" })

local actions = {}

--- The action is the call of the function that m:c_function returns.
---@param c_function function
---@return function
local function noted_c_function(c_function)
  return function(self, ...)
    local session, call = self._session, c_function(self, ...)
    return function(...)
      trace_action(session, "c_function", KINDS.change)
      return call(...)
    end
  end
end

--- Returns a machine's methods, with those that are actions made to note their calls.
---@param methods table<string, function>
---@return table<string, function>
function actions.noted(methods)
  local noted = {}
  for name, method in next, methods do
    noted[name] = name == "c_function" and noted_c_function(method) or method
    local kind = kind_of[name]
    if kind then
      noted[name] = function(self, ...)
        trace_action(self._session, name, kind)
        return method(self, ...)
      end
    end
  end
  return noted
end

---@param session userdata
function actions.note_boot(session)
  sessions[session] = true
  trace_action(session, "boot", KINDS.jump, true)
end

--- Forgets what `setup` did. Which test runs it depends on -j and --filter, and a report must not.
function actions.begin_test()
  for session in next, sessions do
    core.restart_trace(session)
  end
end

--- Marks where a test failed. Call it at once, because a hook that cleans up may run or restore the machine.
---@param outcome msx.Outcome?
---@return msx.Outcome? outcome
function actions.note_outcome(outcome)
  if outcome and outcome.kind == "failed" and outcome.line > 0 then
    for session in next, sessions do
      core.trace_failure(session, outcome.line)
    end
  end
  return outcome
end

return actions
