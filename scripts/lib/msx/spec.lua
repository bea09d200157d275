--- Specs as busted has them: describe, it, pending, and the hooks around tests.

local attempt = require "msx.attempt"
local check = require "msx.check"
local core = require "msx.core"

---@class msx.Block
---@field name string With the names of the blocks around it.
---@field chain msx.Block[] The blocks around it, outermost first, and itself.
---@field hooks table<string, function[]>

---@field entered boolean?
---@field setup_problem msx.Outcome?

---@class msx.Test
---@field name string
---@field line integer
---@field block msx.Block
---@field body function? None if it is pending.

local spec = {}

---@type msx.Test[]
spec.tests = {}

---@type msx.Block? The block being declared.
local declaring
---@type function[]? What `finally` has asked for in the test being run.
local finalizers

---@param block msx.Block?
---@param name string
---@return string
local function full_name(block, name)
  return block and block.name ~= "" and block.name .. " " .. name or name
end

---@param name string
---@param parent msx.Block?
---@return msx.Block
local function new_block(name, parent)
  local block = {
    name = full_name(parent, name),
    chain = { table.unpack(parent and parent.chain or {}) },
    hooks = { setup = {}, teardown = {}, before_each = {}, after_each = {} },
  }
  table.insert(block.chain, block)
  return block
end

---@param caller string
---@return msx.Block
local function current_block(caller)
  return declaring or check.fail("%s cannot be used inside a test; move it to a describe block", caller)
end

---@param name any
---@param owner string
---@return string
local function as_name(name, owner)
  return (check.type(name, "string", "the name of " .. owner):gsub("\0", "\\x00"))
end

---@param name string
---@param body function
local function describe(name, body)
  local parent = current_block("describe")
  declaring = new_block(as_name(name, "a describe block"), parent)
  check.type(body, "function", "the body of a describe block")()
  declaring = parent
end

---@param name string
---@param body function?
local function it(name, body)
  local block = current_block("it")
  table.insert(spec.tests, {
    name = full_name(block, as_name(name, "a test")),
    line = core.script_line(),
    block = block,
    body = body ~= nil and check.type(body, "function", "the body of a test") or nil,
  })
end

--- Declares a test that is not run; or inside a test, skips the rest of it.
---@param name string?
local function pending(name)
  if not declaring then
    error(setmetatable({ reason = name and tostring(name) }, attempt.Skip))
  end
  it(name or "pending")
end

---@param action function
local function finally(action)
  table.insert(finalizers or check.fail("finally belongs inside a test"), 1, check.type(action, "function", "finally"))
end

---@param kind string
---@return fun(action: function)
local function hook_declarer(kind)
  return function(action)
    table.insert(current_block(kind).hooks[kind], check.type(action, "function", "the body of " .. kind))
  end
end

--- Runs the file, with the functions that declare tests in its globals.
---@param chunk function
---@return msx.Outcome?
function spec.collect(chunk)
  local globals = { describe = describe, context = describe, it = it, test = it, pending = pending, finally = finally }
  declaring = new_block("")
  for kind in next, declaring.hooks do
    globals[kind] = hook_declarer(kind)
  end
  globals.lazy_setup, globals.lazy_teardown = globals.setup, globals.teardown
  for name, value in next, globals do
    _G[name] = value
  end
  local problem = attempt.call(chunk)
  declaring = nil
  return problem
end

---@param problem msx.Outcome?
---@param kind string
---@return msx.Outcome?
local function labelled(problem, kind)
  if problem and problem.kind == "failed" then
    problem.message = ("in %s: %s"):format(kind, problem.message)
  end
  return problem
end

--- Runs hooks that prepare for a test, until one fails.
---@param block msx.Block
---@param kind string
---@return msx.Outcome?
local function prepare(block, kind)
  for _, hook in ipairs(block.hooks[kind]) do
    local problem = attempt.call(hook)
    if problem then
      return labelled(problem, kind)
    end
  end
end

--- Runs all of some hooks that clean up. The first failure is the one that counts.
---@param hooks function[]
---@param kind string
---@param problem msx.Outcome?
---@return msx.Outcome?
local function clean_up(hooks, kind, problem)
  for _, hook in ipairs(hooks) do
    local late = labelled(attempt.call(hook), kind)
    problem = problem and problem.kind == "failed" and problem or late or problem
  end
  return problem
end

---@param chain msx.Block[]
---@return msx.Outcome?
local function enter(chain)
  for _, block in ipairs(chain) do
    if not block.entered then
      block.entered, block.setup_problem = true, prepare(block, "setup")
    end
    if block.setup_problem then
      return block.setup_problem
    end
  end
end

---@param test msx.Test
---@return msx.Outcome?
local function run_with_hooks(test)
  local chain, problem = test.block.chain, nil
  finalizers = {}
  for _, block in ipairs(chain) do
    problem = problem or prepare(block, "before_each")
  end
  problem = clean_up(finalizers, "finally", problem or (attempt.call(test.body)))
  finalizers = nil
  for i = #chain, 1, -1 do
    problem = clean_up(chain[i].hooks.after_each, "after_each", problem)
  end
  return problem
end

--- Whether both are in a block that must be run whole, in order and in one Lua state.
---@param test msx.Test
---@param other msx.Test
---@return boolean
function spec.stay_together(test, other)
  for depth, block in ipairs(test.block.chain) do
    local is_serial = block.hooks.setup[1] or block.hooks.teardown[1] or block.name:find("#serial%f[^%w_%-]")
    if is_serial and other.block.chain[depth] == block then
      return true
    end
  end
  return false
end

--- Runs a test, after any `setup` that has not run yet and before any `teardown` that is due.
---@param test msx.Test
---@param following msx.Test? The one that will be run next, if the two stay together.
---@return msx.Outcome?
function spec.run(test, following)
  local chain = test.block.chain
  local problem = not test.body and { kind = "skipped", line = test.line } or enter(chain) or run_with_hooks(test)
  for depth = #chain, 1, -1 do
    local block = chain[depth]
    if block.entered and not (following and following.block.chain[depth] == block) then
      block.entered, problem = nil, clean_up(block.hooks.teardown, "teardown", problem)
    end
  end
  return problem
end

return spec
