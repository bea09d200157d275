--- Where SDCC puts the members of a struct, and which type it gives to an enum. Nothing is aligned.

local types = require "msx.c.types"

local layout = {}

---@class msx.c.Field
---@field name string?
---@field type msx.c.Type
---@field bits integer?

---@param struct msx.c.Type
---@param field msx.c.Field
---@param position integer In bits.
local function add_member(struct, field, position)
  local ctype, offset, shift = field.type, position // 8, position % 8
  if field.bits then
    ctype = { kind = ctype.kind, signed = ctype.is_said_signed or false, bits = field.bits, shift = shift,
      size = (shift + field.bits + 7) // 8 }
  end
  if field.name then
    table.insert(struct.members, { name = field.name, offset = offset, type = ctype })
  elseif ctype.kind == "struct" then
    for _, member in ipairs(ctype.members) do
      table.insert(struct.members, { name = member.name, offset = offset + member.offset, type = member.type })
    end
  end
end

--- Gives the struct its members and its size, or else the reason why they are not known.
---@param struct msx.c.Type
---@param fields msx.c.Field[]
---@param is_union boolean
function layout.struct(struct, fields, is_union)
  local position, last = 0, 0
  for i, field in ipairs(fields) do
    local is_flexible = i == #fields and field.type.kind == "array" and not field.type.reason
    if not field.type.size and not is_flexible then
      struct.reason = field.type.reason or "a member has no size"
      return
    end
    if is_union then
      position = 0
    elseif not field.bits or field.bits == 0 or position % 8 + field.bits > 8 then
      position = (position + 7) // 8 * 8
    end
    add_member(struct, field, position)
    position = position + (field.bits or 8 * (field.type.size or 0))
    last = math.max(last, position)
  end
  struct.size, struct.reason = (last + 7) // 8, nil
end

--- The smallest type that holds all the constants.
---@param least integer
---@param most integer
---@return msx.c.Type
function layout.enum(least, most)
  for _, size in ipairs { 1, 2, 4 } do
    local ctype = types.integer(size, least < 0)
    if types.wrap(ctype, least) == least and types.wrap(ctype, most) == most then
      return ctype
    end
  end
  return types.integer(8, true)
end

return layout
