--- Warns when one test uses another test's machine, although the two may run on different workers. It looks at what
--- an earlier test could reach, because which tests really ran before depends on -j and --filter.

local core = require "msx.core"
local warning = require "msx.warning"

local WARNING = 'this test shares a machine with "%s", so its result can depend on -j.\n'
  .. "Boot the machine in before_each, or add #serial to the name of a describe block around both tests."

--- After one of these, it does not matter what earlier tests did.
local FRESH_STARTS = { restore = true, power_cycle = true }
--- These give the same result whatever earlier tests did.
local CONSTANTS = { machine = true, symbol = true }

local sharing = {}

---@type msx.Test[], msx.Test? All tests of the file, and the one that is running.
local tests, running
local warned = false

---@class msx.MachineUse
---@field first msx.Test? The test that booted it, or else the first that can reach it.
---@field latest msx.Test?
---@field fresh_group integer? The group of tests that booted or restored it last.

---@type table<msx.Machine, msx.MachineUse>
local uses = setmetatable({}, { __mode = "k" })

--- Whether the function's own bytecode contains that name of a global or a field.
---@param action any
---@param name string
---@return boolean
local function mentions(action, name)
  local ok, code = pcall(string.dump, action, true)
  -- Lua stores a name after its length plus one, with the top bit set.
  return ok and #name < 127 and code:find(string.char(0x81 + #name) .. name, 1, true) ~= nil
end

---@param test msx.Test
---@return function[] # Its body and all its hooks.
local function code_of(test)
  local code = { test.body }
  for _, block in ipairs(test.block.chain) do
    for _, hooks in pairs(block.hooks) do
      table.move(hooks, 1, #hooks, #code + 1, code)
    end
  end
  return code
end

---@param test msx.Test
---@param m msx.Machine
---@return boolean
local function can_reach(test, m)
  local roots, seen = code_of(test), {}
  -- The globals that a function in the list mentions are added to the list.
  for _, root in ipairs(roots) do
    for name, value in pairs(type(root) == "function" and _G or {}) do
      if type(name) == "string" and not seen[name] and not package.loaded[name] and mentions(root, name) then
        roots[#roots + 1], seen[name] = value, true
      end
    end
  end
  for _, variable in ipairs(require("msx.reach").variables { roots }) do
    if rawequal(variable.value, m) then
      return true
    end
  end
  return false
end

---@param m msx.Machine
---@return msx.Test
local function first_user(m)
  for _, test in ipairs(tests) do
    if test == running or (test.body and can_reach(test, m)) then
      return test
    end
  end
end

--- Whether both tests have an after_each that restores the machine.
---@param test msx.Test
---@param other msx.Test
---@return boolean
local function both_restore(test, other)
  for depth, block in ipairs(test.block.chain) do
    for _, hook in ipairs(other.block.chain[depth] == block and block.hooks.after_each or {}) do
      if mentions(hook, "restore") then
        return true
      end
    end
  end
  return false
end

--- Call it before each test.
---@param all msx.Test[]
---@param test msx.Test
function sharing.begin_test(all, test)
  tests, running, warned = all, test, false
  core.set_machine_shared(false)
end

---@param m msx.Machine
function sharing.note_boot(m)
  uses[m] = { first = running, latest = running, fresh_group = running and running.group }
end

---@param m msx.Machine
---@param member any The method or field that is wanted.
function sharing.note_use(m, member)
  local use = running and uses[m]
  if not use or use.latest == running or CONSTANTS[member] then
    return
  end
  use.latest = running
  if FRESH_STARTS[member] then
    use.fresh_group = running.group
  end
  if warned or use.fresh_group == running.group then
    return
  end
  use.first = use.first or first_user(m)
  if use.first.group < running.group and not both_restore(running, use.first) then
    warned = true
    warning.print(WARNING, use.first.name)
    core.set_machine_shared(true)
  end
end

return sharing
