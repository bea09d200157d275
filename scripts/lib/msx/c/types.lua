--- The types of C, with the sizes that SDCC gives them on the Z80.

---@class msx.c.Type
---@field kind "void"|"bool"|"integer"|"float"|"pointer"|"array"|"struct"|"function"|"unknown" A union is a struct.
---@field size integer? Nil if it is not known.
---@field signed boolean?
---@field bits integer? The width of a bit-field.
---@field shift integer? The lowest bit of a bit-field.
---@field target msx.c.Type? What a pointer points to, an array holds, or a function returns.
---@field count integer? The length of an array, if it is known.
---@field members msx.c.Member[]?
---@field parameters { name: string?, type: msx.c.Type }[]?
---@field is_variadic boolean?
---@field attributes string? What follows a function's parameters; nil if that is not known.
---@field reason string? Why the type, or its size, is not known.

---@class msx.c.Member
---@field name string
---@field offset integer
---@field type msx.c.Type

local types = {}

local POINTER_SIZE = 2
local LARGEST_SIZE = 1 << 24

---@param size integer
---@param signed boolean
---@return msx.c.Type
function types.integer(size, signed)
  return { kind = "integer", size = size, signed = signed }
end

---@param target msx.c.Type
---@return msx.c.Type
function types.pointer(target)
  return { kind = "pointer", size = POINTER_SIZE, target = target }
end

---@param reason string
---@return msx.c.Type
function types.unknown(reason)
  return { kind = "unknown", reason = reason }
end

---@param element msx.c.Type
---@param count integer?
---@param reason string? Why there is no count.
---@return msx.c.Type
function types.array(element, count, reason)
  if count and (count <= 0 or count > LARGEST_SIZE // math.max(element.size or 1, 1)) then
    count = nil
  end
  return { kind = "array", target = element, count = count, size = count and element.size and count * element.size,
    reason = element.reason or reason }
end

types.VOID = { kind = "void" }
types.BOOL = { kind = "bool", size = 1 }
types.FLOAT = { kind = "float", size = 4 }
types.INT = types.integer(2, true)

--- The names from the standard headers, which msxtest does not read. The short names are MSXgl's.
---@type table<string, msx.c.Type>
types.NAMED = { bool = types.BOOL, size_t = types.integer(2, false), ptrdiff_t = types.INT, intptr_t = types.INT,
  uintptr_t = types.integer(2, false), c8 = types.integer(1, false), f32 = types.FLOAT }
for _, size in ipairs { 1, 2, 4, 8 } do
  for _, name in ipairs { "int%d_t", "int_least%d_t", "int_fast%d_t", "i%d" } do
    types.NAMED[name:format(8 * size)] = types.integer(size, true)
  end
  for _, name in ipairs { "uint%d_t", "uint_least%d_t", "uint_fast%d_t", "u%d" } do
    types.NAMED[name:format(8 * size)] = types.integer(size, false)
  end
end

---@param ctype msx.c.Type A bool, an integer or a pointer.
---@return integer least
---@return integer most
function types.range(ctype)
  local bits = ctype.kind == "bool" and 1 or ctype.bits or 8 * ctype.size
  if bits >= 64 then -- Lua writes the upper half of the unsigned values as negative numbers
    return math.mininteger, math.maxinteger
  elseif ctype.signed then
    return -(1 << bits - 1), (1 << bits - 1) - 1
  end
  return 0, (1 << bits) - 1
end

--- Drops the bits that the type does not have.
---@param ctype msx.c.Type An integer or a pointer.
---@param number integer
---@return integer
function types.wrap(ctype, number)
  local least, most = types.range(ctype)
  return (number - least & most - least) + least
end

---@param ctype msx.c.Type
---@return boolean
function types.is_byte(ctype)
  return ctype.kind == "integer" and ctype.size == 1
end

--- The type as C writes it, as far as its meaning for a call goes.
---@param ctype msx.c.Type
---@return string
function types.name(ctype)
  if ctype.kind == "integer" then
    return ("%sint%d_t"):format(ctype.signed and "" or "u", 8 * ctype.size)
  end
  return ctype.kind == "pointer" and "void *" or ctype.kind
end

--- Whether memory reads the same with both types.
---@param a msx.c.Type
---@param b msx.c.Type
---@param behind_pointer? boolean Members are then not compared, since a struct may point to itself.
---@return boolean
function types.same(a, b, behind_pointer)
  if a == b then
    return true
  elseif a.kind ~= b.kind or a.size ~= b.size or a.signed ~= b.signed or a.bits ~= b.bits or a.shift ~= b.shift then
    return false
  elseif a.kind ~= "struct" or behind_pointer then
    return not a.target or types.same(a.target, b.target, behind_pointer or a.kind == "pointer")
  end
  for i, member in ipairs(a.members) do
    local other = b.members[i]
    if not other or other.name ~= member.name or not types.same(member.type, other.type) then
      return false
    end
  end
  return #a.members == #b.members
end

---@param struct msx.c.Type
---@param name any
---@return msx.c.Member?
function types.member(struct, name)
  for _, member in ipairs(struct.members) do
    if member.name == name then
      return member
    end
  end
  return nil
end

---@param struct msx.c.Type
---@return string[]
function types.member_names(struct)
  local names = {}
  for i, member in ipairs(struct.members) do
    names[i] = member.name
  end
  return names
end

return types
