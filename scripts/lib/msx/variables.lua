--- A machine's methods for the variables of a program in BASIC or in C.

local check = require "msx.check"
local format = require "msx.format"
local hook = require "msx.hook"
local reads = require "msx.reads"

--- The table of a BASIC array is indexed from 0, so A(1,2) is in [1][2].
--- A C array is a Lua list, indexed from 1. A struct or a union is a table with the names of its members.
---@alias msx.Value number|string|boolean|table<integer|string, msx.Value>

---@param name string Such as "A()".
---@param subscripts integer[]
---@return string
local function element_name(name, subscripts)
  return ("%s(%s)"):format(name:match("^[^(%[]*"), table.concat(subscripts, ","))
end

---@param session userdata
---@param name string
---@param sizes integer[]
---@param subscripts integer[] Those that are chosen already.
---@return msx.Value
local function read_array(session, name, sizes, subscripts)
  local depth = #subscripts + 1
  if depth > #sizes then
    return session:get_variable(element_name(name, subscripts))
  end
  local elements = {}
  for i = 0, sizes[depth] - 1 do
    subscripts[depth] = i
    elements[i] = read_array(session, name, sizes, subscripts)
  end
  subscripts[depth] = nil
  return elements
end

---@param session userdata
---@param name string
---@param value any
---@param subscripts? integer[] Those that are chosen already, if `name` is a whole array.
local function write(session, name, value, subscripts)
  if subscripts and type(value) == "table" then
    local depth, indices = #subscripts + 1, {}
    for index in pairs(value) do
      indices[#indices + 1] = check.integer(index, "m:set: a subscript", 0)
    end
    table.sort(indices)
    for _, index in ipairs(indices) do
      subscripts[depth] = index
      write(session, name, value[index], subscripts)
    end
    subscripts[depth] = nil
  elseif type(value) == "number" or type(value) == "string" then
    session:set_variable(subscripts and element_name(name, subscripts) or name, value)
  else
    check.fail('m:set: the value for %s must be a number or a string, not %s. '
      .. 'A table is for a whole array, such as "A()"', name, format.value(value))
  end
end

--- BASIC may call a routine in C. A name then belongs to C only if the routine has a variable with that name.
---@param self msx.Machine
---@param name string
---@return msx.c.MachineScope? scope Nil if the name belongs to BASIC.
local function c_scope(self, name)
  local session = self._session
  local runs_basic = session:running_line() ~= nil
  if runs_basic and not session:has_c_types() then
    return nil
  end
  local scope = require("msx.c.scope").of(session)
  if not scope then
    check.fail("cannot find the type of '%s': the symbols have no C types, and the machine does not run a BASIC "
      .. "program now. Use m:peek, m:peek16 or m:poke, which need no types. Or, for C: %s", name,
      require("msx.c.program").HOW_TO_GET_TYPES)
  end
  local first = name:match("[%a_][%w_]*")
  if runs_basic and not (first and (scope.program.cdb.entries[first] or scope.program:has_scope(first))) then
    return session:running_line() == false and pcall(scope.operand, scope, name) and scope or nil
  end
  return scope
end

---@class msx.Machine
local Machine = {}

--- Returns what the program would get from that name or expression now. In BASIC, a new variable is 0 or "".
---@param name string In C, such as "players[1].score" or "STATE_PLAY". In BASIC, "N$", "A(2,I)", or "A()" for all of A.
---@param options? { string: boolean? } With `string`, C's arrays of char and pointers to char give their text.
---@return msx.Value
function Machine:get(name, options)
  local scope = c_scope(self, check.string(name, "m:get: the name"))
  if scope then
    options = check.options(options, { string = "boolean" }, "m:get")
    local value, object = require("msx.c.variables").get(scope, name, options.string)
    if object or scope.loaded[1] then
      reads.note(self, "get", name, object or { loaded = scope.loaded }, value, self._session:mark())
    end
    return value
  end
  local value = self._session:get_variable(name)
  if type(value) == "table" then
    value = read_array(self._session, name, value, {})
  end
  return reads.note(self, "get", name, nil, value, self._session:mark())
end

--- Does what an assignment would do now, in no time.
---@param name string As for m:get.
---@param value msx.Value
function Machine:set(name, value)
  local scope = c_scope(self, check.string(name, "m:set: the name"))
  if scope then
    require("msx.c.variables").set(scope, name, value)
  else
    write(self._session, name, value, name:find("%(%s*%)%s*$") and {} or nil)
  end
end

--- Calls `action` after each statement that has changed the variable. The hook's count is the number of changes.
---@param name string As for m:get, but not a whole array of BASIC.
---@param action? fun(value: msx.Value, before: msx.Value)
---@return msx.Hook
function Machine:on_change(name, action)
  local session, scope = self._session, c_scope(self, check.string(name, "m:on_change: the name"))
  check.type(action or print, "function", "the function for m:on_change")
  if scope then
    return require("msx.c.variables").on_change(self, scope, name, action or function() end)
  end
  local known = session:get_variable(name)
  if type(known) == "table" then
    check.fail('m:on_change cannot watch a whole array. Name one element, as in "%s"', element_name(name, { 0 }))
  end
  local before
  local function has_changed()
    -- An element is out of reach until the program has run its DIM.
    local can_read, value = pcall(session.get_variable, session, name)
    before, known = known, can_read and value or known
    return known ~= before
  end
  return hook.add(self, "statement", 0, 0, function()
    if action then
      action(known, before)
    end
  end, has_changed)
end

---@return integer? number The line of the BASIC program that is running, or nil if none is.
function Machine:line()
  return self._session:running_line() or nil
end

return Machine
