--- Runs a spec's hooks, and runs a test together with the hooks around it.

local actions = require "msx.actions"
local attempt = require "msx.attempt"
local check = require "msx.check"

--- In busted's order, each block and each test has globals of its own.
---@class msx.Scope
---@field globals table
---@field parent msx.Block?

local lifecycle = {}

---@type msx.Scope? The scope of the code that is running.
lifecycle.scope = nil

---@type function[]? The functions that the running test has passed to `finally`.
local finalizers

---@param action function
function lifecycle.finally(action)
  if not finalizers then
    check.fail("finally can be used only inside a test")
  end
  table.insert(finalizers, 1, check.callable(action, "finally"))
end

--- Chooses which of two outcomes to report: the first failure, or else a skip.
---@param first msx.Outcome?
---@param second msx.Outcome?
---@return msx.Outcome?
function lifecycle.worse(first, second)
  if first and first.kind == "failed" then
    return first
  end
  return second or first
end

---@param hook function
---@param kind string
---@return msx.Outcome?
local function call_hook(hook, kind)
  local problem = actions.note_outcome(attempt.call(hook))
  if problem and problem.kind == "failed" then
    problem.message = ("in %s: %s"):format(kind, problem.message)
  end
  return problem
end

--- Runs hooks that prepare for a test, until one fails.
---@param block msx.Block
---@param kind string
---@return msx.Outcome?
function lifecycle.prepare(block, kind)
  lifecycle.scope = block
  for _, hook in ipairs(block.hooks[kind]) do
    local problem = call_hook(hook, kind)
    if problem then
      return problem
    end
  end
end

--- Runs all hooks of a kind that cleans up.
---@param block msx.Block
---@param kind string
---@param problem msx.Outcome? The outcome so far.
---@return msx.Outcome?
function lifecycle.clean_up(block, kind, problem)
  lifecycle.scope = block
  for _, hook in ipairs(block.hooks[kind]) do
    problem = lifecycle.worse(problem, call_hook(hook, kind))
  end
  return problem
end

--- Runs hooks of that kind for the block, unless an earlier test has entered it.
---@param block msx.Block
---@param kind string
---@return msx.Outcome?
function lifecycle.enter(block, kind)
  if not block.entered then
    block.entered, block.setup_problem = true, lifecycle.prepare(block, kind)
  end
  return block.setup_problem
end

--- Runs a test with its before_each, finally and after_each hooks.
---@param test msx.Test
---@return msx.Outcome?
function lifecycle.run_test(test)
  local chain, problem = test.block.chain, nil
  finalizers = {}
  actions.begin_test()
  for _, block in ipairs(chain) do
    problem = problem or lifecycle.prepare(block, "before_each")
  end
  lifecycle.scope = { globals = {}, parent = test.block }
  problem = problem or actions.note_outcome(attempt.call(test.body))
  for _, action in ipairs(finalizers) do
    problem = lifecycle.worse(problem, call_hook(action, "finally"))
  end
  finalizers = nil
  for i = #chain, 1, -1 do
    problem = lifecycle.clean_up(chain[i], "after_each", problem)
  end
  return problem
end

return lifecycle
