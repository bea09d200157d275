--- Parses an expression of C that has no side effects.

local check = require "msx.check"
local tokens = require "msx.c.tokens"
local types = require "msx.c.types"

--- The operands are in its list.
---@class msx.c.Node: { [integer]: msx.c.Node }
---@field kind "literal"|"name"|"member"|"index"|"unary"|"binary"|"choice"|"cast"|"sizeof"
---@field text string As it was written, for messages.
---@field operator string?
---@field name string?
---@field value number?
---@field type msx.c.Type?

--- Reads the name of a type, if one is next.
---@alias msx.c.TypeReader fun(cursor: msx.c.Cursor): msx.c.Type?

local expression = {}

local PRECEDENCE = {}
for level, operators in ipairs { "||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %" } do
  for operator in operators:gmatch("%S+") do
    PRECEDENCE[operator] = level
  end
end
local UNARY = { ["-"] = true, ["+"] = true, ["~"] = true, ["!"] = true, ["*"] = true, ["&"] = true }
local RADIXES = { { "^0x(%x+)$", 16 }, { "^0b([01]+)$", 2 }, { "^(0[0-7]*)$", 8 }, { "^([1-9]%d*)$", 10 } }
local LONGEST_TEXT = 40 -- tokens

--- A number has the first type that holds it. A decimal number is signed, unless it ends in U.
---@param value integer
---@param radix integer
---@param suffix string
---@return msx.c.Type
local function literal_type(value, radix, suffix)
  local is_unsigned, _, longs = suffix:find("u"), suffix:gsub("l", "")
  for _, size in ipairs { 2, 4 } do
    if size >= 2 << longs and value >= 0 and value < 1 << 8 * size then
      if not is_unsigned and value < 1 << 8 * size - 1 then
        return types.integer(size, true)
      elseif is_unsigned or radix ~= 10 then
        return types.integer(size, false)
      end
    end
  end
  return types.integer(8, not is_unsigned and value >= 0)
end

---@param token string
---@return msx.c.Node
local function parse_number(token)
  local digits, suffix = token:lower():match("^(.-)([ul]*)$")
  for _, form in ipairs(RADIXES) do
    local value = tonumber(digits:match(form[1]) or "", form[2])
    if value then
      return { kind = "literal", value = value, type = literal_type(value, form[2], suffix) }
    end
  end
  local real = digits:find("[.e]") and tonumber((digits:gsub("f$", "")))
  if not real then
    check.fail("'%s' is not a number of C", token)
  end
  return { kind = "literal", value = real + 0.0, type = types.FLOAT }
end

---@param cursor msx.c.Cursor
---@param first integer The node's first token.
---@param node table
---@return msx.c.Node
local function finish(cursor, first, node)
  node.text = table.concat(cursor.list, "", first, math.min(cursor.at - 1, first + LONGEST_TEXT))
  return node
end

---@param cursor msx.c.Cursor
---@return string
local function take_name(cursor)
  if not tokens.is_name(cursor:peek()) then
    cursor:fail("a name")
  end
  local name = cursor:take()
  if cursor:accept("#") then -- which of a function's statics with that name
    name = name .. "#" .. (cursor:take() or "")
  end
  return name
end

---@param cursor msx.c.Cursor
---@param read_type msx.c.TypeReader
---@return msx.c.Node
local function parse_primary(cursor, read_type)
  local token = cursor:peek() or ""
  if cursor:accept("(") then
    local inner = expression.parse(cursor, read_type)
    cursor:expect(")")
    return inner
  elseif token:find("^%.?%d") then
    return parse_number(cursor:take())
  elseif token:find("^'.") and #tokens.unquote(token) == 1 then
    return { kind = "literal", value = tokens.unquote(cursor:take()):byte(), type = types.INT }
  elseif not tokens.is_name(token) then
    cursor:fail("a name or a number")
  end
  return { kind = "name", name = take_name(cursor) }
end

---@param cursor msx.c.Cursor
---@param read_type msx.c.TypeReader
---@return msx.c.Node
local function parse_postfix(cursor, read_type)
  local first = cursor.at
  local node = finish(cursor, first, parse_primary(cursor, read_type))
  while true do
    if cursor:accept("[") then
      node = { kind = "index", node, expression.parse(cursor, read_type) }
      cursor:expect("]")
    elseif cursor:peek() == "." or cursor:peek() == "->" then
      local operator = cursor:take()
      node = { kind = "member", operator = operator, name = take_name(cursor), node }
    elseif cursor:peek() == "(" then
      check.fail("an expression cannot call %s. For a function, use m:c_function", node.text)
    else
      return node
    end
    finish(cursor, first, node)
  end
end

---@param cursor msx.c.Cursor
---@param read_type msx.c.TypeReader
---@return msx.c.Type?
local function type_in_parentheses(cursor, read_type)
  local first = cursor.at
  local ctype = cursor:accept("(") and read_type(cursor)
  if ctype then
    cursor:expect(")")
    return ctype
  end
  cursor.at = first
  return nil
end

---@param cursor msx.c.Cursor
---@param read_type msx.c.TypeReader
---@return msx.c.Node
local function parse_unary(cursor, read_type)
  local first = cursor.at
  if UNARY[cursor:peek()] then
    local operator = cursor:take()
    return finish(cursor, first, { kind = "unary", operator = operator, parse_unary(cursor, read_type) })
  elseif cursor:accept("sizeof") then
    local node = { kind = "sizeof", type = type_in_parentheses(cursor, read_type) }
    node[1] = not node.type and parse_unary(cursor, read_type) or nil
    return finish(cursor, first, node)
  end
  local ctype = type_in_parentheses(cursor, read_type)
  if ctype then
    return finish(cursor, first, { kind = "cast", type = ctype, parse_unary(cursor, read_type) })
  end
  return parse_postfix(cursor, read_type)
end

---@param cursor msx.c.Cursor
---@param read_type msx.c.TypeReader
---@param lowest integer The lowest precedence to take.
---@return msx.c.Node
local function parse_binary(cursor, read_type, lowest)
  local first = cursor.at
  local node = parse_unary(cursor, read_type)
  while (PRECEDENCE[cursor:peek()] or 0) >= lowest do
    local operator = cursor:take()
    local right = parse_binary(cursor, read_type, PRECEDENCE[operator] + 1)
    node = finish(cursor, first, { kind = "binary", operator = operator, node, right })
  end
  return node
end

--- Stops at the first token that cannot continue the expression.
---@param cursor msx.c.Cursor
---@param read_type msx.c.TypeReader
---@return msx.c.Node
function expression.parse(cursor, read_type)
  local first = cursor.at
  local node = parse_binary(cursor, read_type, 1)
  if not cursor:accept("?") then
    return node
  end
  local chosen = expression.parse(cursor, read_type)
  cursor:expect(":")
  return finish(cursor, first, { kind = "choice", node, chosen, expression.parse(cursor, read_type) })
end

---@param list string[] The tokens of one expression.
---@param read_type msx.c.TypeReader
---@return msx.c.Node
function expression.parse_all(list, read_type)
  local cursor = tokens.cursor(list)
  local node = expression.parse(cursor, read_type)
  if cursor:peek() then
    cursor:fail("the end of the expression")
  end
  return node
end

return expression
