--- A hook on a machine.

local address = require "msx.address"
local attempt = require "msx.attempt"
local check = require "msx.check"
local format = require "msx.format"
local warning = require "msx.warning"

--- One address, or { first, last }, or { first, length = N }.
---@alias msx.Range msx.Address|{ [1]: msx.Address, [2]: msx.Address?, length: integer? }
---@alias msx.AccessHook fun(address: integer, value: integer, pc: integer)

---@class msx.Hook
---@field count integer How often it has been called.
---@field remove fun(self: msx.Hook)

local hook_metatable = { __name = "msx.Hook" }
hook_metatable.__index = check.strict(check.methods({
  remove = function(hook)
    hook._machine._hooks[hook._id] = nil
    hook._machine._session:remove_hook(hook._id)
    if rawget(hook, "_companion") then
      hook._companion:remove()
    end
  end,
}, hook_metatable, "hook"), "field of a hook, besides count,")
hook_metatable.__close = hook_metatable.__index.remove

---@param session userdata
---@param kind string
---@param range table
---@return msx.Address first
---@return integer length In line numbers.
local function unpack_lines(session, kind, range)
  local first, last = session:line_number(range[1]), session:line_number(range[2])
  if kind ~= "exec" then
    check.fail("only m:on_exec takes a line of BASIC. To watch a variable, use m:on_change")
  elseif not (first and last and first <= last) then
    check.fail('a range of lines must run upward, as in { "line 100", "line 190" }. This range is %s',
      format.value(range))
  end
  session:resolve(range[1])
  session:resolve(range[2])
  return range[1], last - first + 1
end

---@param session userdata
---@param kind string
---@param range msx.Range
---@param most integer
---@return msx.Address first
---@return integer length
local function unpack_range(session, kind, range, most)
  local ends = type(range) == "table" and range or { range, range }
  if session:line_number(ends[1]) or session:line_number(ends[2]) then
    return unpack_lines(session, kind, ends)
  end
  if type(range) ~= "table" then
    -- A symbol is one byte, whether or not its type is known.
    local is_object = (kind == "read" or kind == "write") and not session:is_symbol(range)
    range = { range, length = is_object and address.size(session, range) or 1 }
  elseif (range[2] == nil) == (range.length == nil) then
    check.fail("a range must be { first, last } or { first, length = N }, not %s", format.value(range))
  end
  if most == 0xFF and type(range[1]) ~= "string" then
    check.integer(range[1], "a port", 0, most)
  end
  local first = address.resolve(session, range[1], most)
  local last
  if range[2] then
    last = address.resolve(session, range[2], most)
  else
    last = first + check.integer(range.length, "the range's length", 1) - 1
  end
  if last < first or last > most then
    check.fail("a range must run upward and end by %Xh. This range is from %Xh to %Xh", most, first, last)
  end
  -- A CPU address is passed on as it was given, since a symbol may also name a bank.
  return most == 0xFFFF and range[1] or first, last - first + 1
end

--- A symbol is one byte, which the author of a test for a wider variable of C would not expect.
---@param self msx.Machine
---@param kind string
---@param name string
local function warn_of_first_byte(self, kind, name)
  local is_known, size = pcall(address.size, self._session, name)
  if is_known and size > 1 then
    warning.print_once(self, 'm:on_%s("%s") watches only the first of its %d bytes. '
      .. 'Write "(%s)" to watch them all, or { "%s", length = 1 } to watch the first', kind, name, size, name, name)
  end
end

---@return true
local function always()
  return true
end

---@param self msx.Machine
---@param kind string
---@param range msx.Range
---@param most integer The last address of that address space.
---@param action function
---@param is_wanted? fun(): boolean Chooses the events that count.
---@return msx.Hook
local function add(self, kind, range, most, action, is_wanted)
  local hooks, first, length = self._hooks, unpack_range(self._session, kind, range, most)
  if (kind == "read" or kind == "write") and type(range) == "string" and length == 1 then
    warn_of_first_byte(self, kind, range)
  end
  local id = self._session:add_hook(kind, first, length, function(id, ...)
    local hook = hooks[id]
    if hook and hook._is_wanted() then
      hook.count = hook.count + 1
      attempt.call_keeping_position(hook._action, ...)
    end
  end)
  hooks[id] = setmetatable({ count = 0, _machine = self, _id = id, _action = action, _is_wanted = is_wanted or always },
    hook_metatable)
  return hooks[id]
end

return { add = add }
