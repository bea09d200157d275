--- Turns the bytes of a C object into a Lua value, and back.

local check = require "msx.check"
local format = require "msx.format"
local types = require "msx.c.types"

--- The bits that a new value changes, by their byte's offset in the object.
---@class msx.c.Changes
---@field bytes table<integer, integer>
---@field masks table<integer, integer>

--- Gives the number that a string such as "STATE_PLAY" or "&player" stands for.
---@alias msx.c.Resolver fun(text: string): number

local values = {}

local GREATEST_FLOAT = 0x1.ffffffp127 -- from here on, a number is rounded to infinity
local MOST_VALUES, DEEPEST = 1 << 18, 64

--- A decimal of up to 6 digits survives the way through a float. So 0.1 is returned as 0.1.
---@param bytes string
---@return number
local function decode_float(bytes)
  local exact = string.unpack("<f", bytes)
  local short = exact ~= 0 and tonumber(("%.5e"):format(exact))
  return short and string.pack("<f", short) == bytes and short or exact
end

--- A bool is 0 or 1.
---@param ctype msx.c.Type
---@param bytes string
---@param offset integer
---@return number
function values.number(ctype, bytes, offset)
  if ctype.kind == "float" then
    return decode_float(bytes:sub(offset + 1, offset + ctype.size))
  end
  local bits = ctype.size > 0 and string.unpack("<I" .. ctype.size, bytes, offset + 1) >> (ctype.shift or 0) or 0
  if ctype.kind == "bool" and not ctype.bits then
    return bits ~= 0 and 1 or 0
  end
  return types.wrap(ctype, bits)
end

---@param ctype msx.c.Type
---@return boolean
function values.is_text(ctype)
  return ctype.kind == "array" and types.is_byte(ctype.target)
end

---@param bytes string
---@param ctype msx.c.Type Its size must be known.
---@param as_string boolean? Whether arrays of bytes become strings.
---@return any
function values.decode(bytes, ctype, as_string)
  local budget = MOST_VALUES
  local function decode(part, offset, depth)
    budget = budget - 1
    if budget < 0 or depth > DEEPEST then
      check.fail("the value has too many parts. Name one of its members or elements")
    elseif as_string and values.is_text(part) then
      return bytes:sub(offset + 1, offset + part.size):match("^[^\0]*")
    elseif part.kind == "bool" then
      return values.number(part, bytes, offset) ~= 0
    elseif part.kind ~= "array" and part.kind ~= "struct" then
      return values.number(part, bytes, offset)
    end
    local result = {}
    for i = 1, part.count or 0 do
      result[i] = decode(part.target, offset + (i - 1) * part.target.size, depth + 1)
    end
    for _, member in ipairs(part.members or {}) do
      if member.type.size and offset + member.offset + member.type.size <= #bytes then
        result[member.name] = decode(member.type, offset + member.offset, depth + 1)
      end
    end
    return result
  end
  return decode(ctype, 0, 0)
end

--- The bits of a value of that type. Fails if the value does not fit.
---@param ctype msx.c.Type
---@param value any
---@param what string
---@return integer
function values.bits(ctype, value, what)
  if type(value) == "boolean" and ctype.kind ~= "pointer" then
    value = value and 1 or 0
  end
  if ctype.kind == "float" then
    if math.abs(check.type(value, "number", what)) >= GREATEST_FLOAT and math.abs(value) ~= math.huge then
      check.fail("%s must fit in a float, whose greatest value is about 3.4e38, but it is %s", what, value)
    end
    return (string.unpack("<I4", string.pack("<f", value)))
  elseif ctype.kind == "bool" and value ~= 0 and value ~= 1 then
    check.fail("%s must be true or false, not %s", what, format.value(value))
  end
  return check.integer(value, what, types.range(ctype))
end

---@param changes msx.c.Changes
---@param offset integer
---@param byte integer
---@param mask integer
---@param name string
local function change(changes, offset, byte, mask, name)
  local old, old_mask = changes.bytes[offset] or 0, changes.masks[offset] or 0
  if (old ~ byte) & old_mask & mask ~= 0 then
    check.fail("%s shares its memory with another member of the union, which is given another value", name)
  end
  changes.bytes[offset], changes.masks[offset] = old | byte & mask, old_mask | mask
end

local encode

---@param context { changes: msx.c.Changes, resolve: msx.c.Resolver }
---@param ctype msx.c.Type
---@param offset integer
---@param value any
---@param name string
local function encode_scalar(context, ctype, offset, value, name)
  if type(value) == "string" then
    value = context.resolve(value)
  end
  local shift = ctype.shift or 0
  local bits = values.bits(ctype, value, "the value for " .. name) << shift
  local mask = ctype.bits and (1 << ctype.bits) - 1 << shift or -1
  for i = 0, ctype.size - 1 do
    change(context.changes, offset + i, bits >> 8 * i & 0xFF, mask >> 8 * i & 0xFF, name)
  end
end

--- As in C, the zero at the end is left out if the text fills the array.
local function encode_text(context, ctype, offset, text, name)
  if #text > ctype.size then
    check.fail("%s has room for %d characters, but %s has %d", name, ctype.size, format.value(text), #text)
  end
  for i = 1, ctype.size do
    change(context.changes, offset + i - 1, text:byte(i) or 0, 0xFF, name)
  end
end

local function encode_array(context, ctype, offset, list, name)
  for index in pairs(list) do
    if math.type(index) ~= "integer" or index < 1 or index > ctype.count then
      check.fail("%s has %d elements, which a Lua list numbers from 1 to %d. This table has the index %s", name,
        ctype.count, ctype.count, format.value(index))
    end
  end
  for index, element in pairs(list) do
    encode(context, ctype.target, offset + (index - 1) * ctype.target.size, element, ("%s[%d]"):format(name, index - 1))
  end
end

local function encode_struct(context, ctype, offset, fields, name)
  for key, field in pairs(fields) do
    local member = types.member(ctype, key)
    if not member then
      check.unknown("member of " .. name, key, types.member_names(ctype))
    end
    encode(context, member.type, offset + member.offset, field, name .. "." .. key)
  end
end

---@param context { changes: msx.c.Changes, resolve: msx.c.Resolver }
---@param ctype msx.c.Type
---@param offset integer
---@param value any
---@param name string
function encode(context, ctype, offset, value, name)
  if not ctype.size then
    check.fail("the size of %s is not known, so it cannot be set as a whole", name)
  elseif values.is_text(ctype) and type(value) == "string" then
    encode_text(context, ctype, offset, value, name)
  elseif ctype.kind == "array" then
    encode_array(context, ctype, offset, check.type(value, "table", "the value for the array " .. name), name)
  elseif ctype.kind == "struct" then
    encode_struct(context, ctype, offset, check.type(value, "table", "the value for the struct " .. name), name)
  else
    encode_scalar(context, ctype, offset, value, name)
  end
end

--- A table may leave out members or elements, which then do not change.
---@param value any
---@param ctype msx.c.Type
---@param name string
---@param resolve msx.c.Resolver
---@return msx.c.Changes
function values.encode(value, ctype, name, resolve)
  local changes = { bytes = {}, masks = {} }
  encode({ changes = changes, resolve = resolve }, ctype, 0, value, name)
  return changes
end

return values
