--- Reads, writes and watches the variables of a C program.

local check = require "msx.check"
local evaluate = require "msx.c.evaluate"
local hook = require "msx.hook"
local types = require "msx.c.types"
local values = require "msx.c.values"

local variables = {}

local LAST_ADDRESS = 0xFFFF
local LONGEST_STRING = 4096

--- The characters up to the first zero.
---@param scope msx.c.MachineScope
---@param pointer msx.c.Operand
---@param text string
---@return string? Nil for NULL.
local function read_string(scope, pointer, text)
  local characters = {}
  for address = pointer.value, pointer.value == 0 and -1 or math.min(pointer.value + LONGEST_STRING, LAST_ADDRESS) do
    local character = scope:read({ address = address, origin = pointer.origin }, 1)
    if character == "\0" then
      return table.concat(characters)
    end
    characters[#characters + 1] = character
  end
  if pointer.value ~= 0 then
    check.fail("%s is not a string: no zero ends it within %d bytes", text, #characters)
  end
  return nil
end

---@param scope msx.c.MachineScope
---@param text string
---@param as_string boolean?
---@return any
---@return msx.c.Operand? object If the value is that of one object in memory.
function variables.get(scope, text, as_string)
  local operand = scope:operand(text)
  local ctype = operand.type
  local is_open_text = ctype.kind == "pointer" or (ctype.kind == "array" and not ctype.count)
  if as_string and is_open_text and types.is_byte(ctype.target) then
    return read_string(scope, evaluate.value(scope, scope:parse(text), operand), text)
  elseif as_string and ctype.kind ~= "array" and ctype.kind ~= "struct" and ctype.size then
    check.fail("%s is not a string. The option string is for arrays of char and pointers to char", text)
  elseif ctype.kind == "function" then
    return operand.address
  elseif operand.address then
    return values.decode(scope:read(operand, evaluate.size_of(ctype, text)), ctype, as_string), operand
  elseif ctype.kind == "bool" or operand.is_truth then -- in Lua, 0 would be true
    return operand.value ~= 0
  end
  return operand.value
end

---@param scope msx.c.MachineScope
---@param text string
---@return msx.c.Operand
---@return integer size
local function find_object(scope, text)
  local object = scope:operand(text)
  if not object.address then
    check.fail("%s is a value, not a variable", text)
  end
  return object, evaluate.size_of(object.type, text)
end

--- Everything is checked before the first byte is written.
---@param scope msx.c.MachineScope
---@param text string
---@param value any
function variables.set(scope, text, value)
  local object, size = find_object(scope, text)
  local changes = values.encode(value, object.type, text, function(written)
    return scope:number(written)
  end)
  if scope:view(object.origin, object.address) then
    check.fail("cannot set %s: it is const data in ROM", text)
  end
  for address = object.address, object.address + size - 1 do
    if address > LAST_ADDRESS or not scope.session:is_ram(address) then
      check.fail("cannot set %s: there is no RAM at %04Xh now. For a mapper's register or for SRAM, use m:write", text,
        address)
    end
  end
  for offset = 0, size - 1 do
    local address, mask = object.address + offset, changes.masks[offset]
    if mask then
      local kept = mask == 0xFF and 0 or scope.session:read(address, 1):byte() & ~mask
      scope.session:write(address, string.char(kept | changes.bytes[offset]))
    end
  end
end

---@param object msx.c.Operand
---@param bytes string
---@return string|number contents A bit-field shares its bytes with others.
local function contents(object, bytes)
  return object.type.bits and values.number(object.type, bytes, 0) or bytes
end

--- A statement may write a variable byte by byte. So its value is read when the next line of C begins.
---@param m msx.Machine
---@param scope msx.c.MachineScope
---@param text string
---@param action fun(value: any, before: any)
---@return msx.Hook
function variables.on_change(m, scope, text, action)
  local session = scope.session
  local object, size = find_object(scope, text)
  local known, watcher = session:read(object.address, size), nil
  local function compare()
    if session:is_at_source_line() then
      watcher._companion:remove()
      local before = known
      known, watcher._companion = session:read(object.address, size), nil
      if contents(object, known) ~= contents(object, before) then
        watcher.count = watcher.count + 1
        action(values.decode(known, object.type), values.decode(before, object.type))
      end
    end
  end
  watcher = hook.add(m, "write", { object.address, length = size }, LAST_ADDRESS, compare, function()
    watcher._companion = rawget(watcher, "_companion") or m:on_exec({ 0, LAST_ADDRESS }, compare)
    return false
  end)
  return watcher
end

return variables
