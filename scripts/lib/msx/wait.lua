--- Waiting, with a budget in frames.

local check = require "msx.check"

local wait = {}

local DEFAULT_BUDGET = 600

---@class msx.WaitOptions
---@field frames? integer How long to wait before failing. Default 600.

---@param options msx.WaitOptions
---@param owner string
---@return integer
function wait.budget(options, owner)
  return check.integer(options.frames or DEFAULT_BUDGET, owner .. ": frames", 0)
end

--- The budget from options that hold nothing else.
---@param options msx.WaitOptions?
---@param owner string
---@return integer
function wait.only_budget(options, owner)
  return wait.budget(check.options(options, { frames = "number" }, owner), owner)
end

--- Fails because the program has not done what was awaited. Such a failure shows where the program is instead.
---@param message string
---@param ... any
function wait.fail(message, ...)
  check.fail(message, ...)
end

--- Tests the condition now and after each frame. Returns its result, or nil when the budget is used up.
---@generic T
---@param session userdata
---@param budget integer
---@param condition fun(): T
---@return T?
function wait.for_condition(session, budget, condition)
  for _ = 1, budget do
    local result = condition()
    if result then
      return result
    end
    session:run(1)
  end
  return condition() or nil
end

return wait
