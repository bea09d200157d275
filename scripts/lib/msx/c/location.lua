--- C expressions as addresses. The bindings come here with each address that is not a symbol.

local check = require "msx.check"
local program = require "msx.c.program"

local location = {}

--- Whether the error about an unknown symbol explains the text better than an error about C would.
---@param names msx.c.Program
---@param text string
---@return boolean
local function is_meant_as_symbol(names, text)
  if text:find(":%s*%d+$") or text:find("^%d") or text:find("^line%s") then
    return true
  elseif text:find("^[%w_.]*$") and text:find(".", 1, true) then
    local first = text:match("^[%w_]*")
    return not names.cdb.entries[first] and not names:has_scope(first)
  elseif text:find("^[%w_]*$") then
    for _, entry in ipairs(names.cdb.entries[text] or {}) do
      if entry.owner then
        return false
      end
    end
    return true
  end
  return not text:find("[%[*&(>:#]")
end

--- As after a symbol, a number that is added at the end counts bytes.
---@param session userdata
---@param text string
---@return integer? address Nil if the text is not C.
---@return msx.c.Operand? object If the text names one whose size is known.
---@return msx.c.Origin?
function location.find(session, text)
  local base, sign, number = text:match("^(.-)%s*([+-])%s*(%d%w*)$")
  local offset = base and session:resolve(number) * (sign == "-" and -1 or 1)
  local scope = require("msx.c.scope").of(session)
  if not scope and (text:find("[%[*]") or text:find("->", 1, true) or text:find("^&[^hH]")) then
    check.fail("'%s' is a C expression, but the symbols have no types. %s. Or write a symbol and an offset, "
      .. 'as in "players+4"', text, program.HOW_TO_GET_TYPES)
  elseif not scope or is_meant_as_symbol(scope.program, base or text) then
    return nil
  end
  local operand = scope:operand(base or text)
  if not operand.address and operand.type.kind ~= "pointer" then
    check.fail("%s is a number, not a variable or a pointer, so it has no address", base or text)
  end
  local address = (operand.address or operand.value) + (offset or 0)
  if address < 0 or address > 0xFFFF then
    check.fail("'%s' is outside 0000h to FFFFh", text)
  end
  local is_object = operand.address and operand.type.size and not offset
  return address, is_object and operand or nil, operand.origin
end

--- For the bindings.
---@param session userdata
---@param text string
---@return integer? address
---@return boolean? is_in_program
---@return integer? bank
function location.resolve(session, text)
  local address, _, origin = location.find(session, text)
  return address, origin ~= nil, origin and address < 0xC000 and origin.bank or nil
end

--- The C object that a name or an expression means, if its size is known.
---@param session userdata
---@param text string
---@return msx.c.Operand?
function location.object(session, text)
  if not session:is_symbol(text) then
    return (select(2, location.find(session, text)))
  end
  local scope = text:find("^[%w_.]+$") and require("msx.c.scope").of(session)
  local entry = scope and (scope.program:find(text) or scope.program:find((text:gsub("^_", ""))))
  local object = entry and scope:object(entry)
  return object and object.type.size and object or nil
end

return location
