--- A machine's methods for hearing of what the program does.

local address = require "msx.address"
local attempt = require "msx.attempt"
local check = require "msx.check"
local format = require "msx.format"

---@alias msx.Range msx.Address|{ [1]: msx.Address, [2]: msx.Address?, length: integer? } One, or the first and last.
---@alias msx.AccessHook fun(address: integer, value: integer, pc: integer)

---@class msx.Hook
---@field count integer How often it has been called.
---@field remove fun(self: msx.Hook)

local hook_metatable = { __name = "msx.Hook" }
hook_metatable.__index = check.methods({
  remove = function(hook)
    hook._machine._hooks[hook._id] = nil
    hook._machine._session:remove_hook(hook._id)
  end,
}, hook_metatable, "hook")
hook_metatable.__close = hook_metatable.__index.remove

---@param session userdata
---@param range msx.Range
---@param most integer
---@return msx.Address first
---@return integer length
local function unpack_range(session, range, most)
  if type(range) ~= "table" then
    range = { range, length = 1 }
  elseif (range[2] == nil) == (range.length == nil) then
    check.fail("a range is { first, last } or { first, length = N }, not %s", format.value(range))
  end
  local first = address.resolve(session, range[1], most)
  local last = range[2] and address.resolve(session, range[2], most)
    or first + check.integer(range.length, "the range's length", 1) - 1
  if last < first or last > most then
    check.fail("a range must run upward and end by %Xh; this is from %Xh to %Xh", most, first, last)
  end
  return most == 0xFFFF and range[1] or first, last - first + 1
end

---@param self msx.Machine
---@param kind string
---@param range msx.Range
---@param most integer The last address that there is.
---@param action function
---@return msx.Hook
local function add(self, kind, range, most, action)
  local hooks, first, length = self._hooks, unpack_range(self._session, range, most)
  local id = self._session:add_hook(kind, first, length, function(id, ...)
    local hook = hooks[id]
    if hook then
      hook.count = hook.count + 1
      attempt.call_keeping_place(hook._action, ...)
    end
  end)
  hooks[id] = setmetatable({ count = 0, _machine = self, _id = id, _action = action }, hook_metatable)
  return hooks[id]
end

--- A hook with no function just counts.
---@param action function?
---@param kind string
---@return function
local function checked(action, kind)
  return action == nil and function() end or check.type(action, "function", "the function for m:on_" .. kind)
end

---@class msx.Machine
local Machine = {}

--- Calls `action` before each instruction there.
---@param at msx.Range
---@param action? fun(address: integer)
---@return msx.Hook
function Machine:on_exec(at, action)
  action = checked(action, "exec")
  return add(self, "exec", at, 0xFFFF, function(where)
    action(where)
  end)
end

--- Calls `action` after each vertical sync.
---@param action fun(frame: integer)
---@return msx.Hook
function Machine:on_frame(action)
  action = checked(action, "frame")
  return add(self, "frame", 0, 0, function()
    action(self:frame())
  end)
end

--- This and the next four call `action` after the instruction that made the access.
---@param at msx.Range
---@param action? msx.AccessHook
---@return msx.Hook
function Machine:on_read(at, action)
  return add(self, "read", at, 0xFFFF, checked(action, "read"))
end

---@param at msx.Range
---@param action? msx.AccessHook
---@return msx.Hook
function Machine:on_write(at, action)
  return add(self, "write", at, 0xFFFF, checked(action, "write"))
end

---@param port msx.Range
---@param action? msx.AccessHook
---@return msx.Hook
function Machine:on_in(port, action)
  return add(self, "in", port, 0xFF, checked(action, "in"))
end

---@param port msx.Range
---@param action? msx.AccessHook
---@return msx.Hook
function Machine:on_out(port, action)
  return add(self, "out", port, 0xFF, checked(action, "out"))
end

--- For writes by the CPU and by VDP commands.
---@param at msx.Range
---@param action? msx.AccessHook
---@return msx.Hook
function Machine:on_vram_write(at, action)
  return add(self, "vram_write", at, 0x1FFFF, checked(action, "vram_write"))
end

return Machine
