--- Evaluates a parsed expression of C. A scope gives the meaning of names, and reads memory.

local arithmetic = require "msx.c.arithmetic"
local check = require "msx.check"
local types = require "msx.c.types"

--- An object in memory, which has an address; or else a value.
---@class msx.c.Operand
---@field type msx.c.Type
---@field address integer?
---@field value number? A bool is 0 or 1.
---@field origin msx.c.Origin? The named object that holds this object, or that this pointer points into.
---@field is_loaded boolean? The value was read from memory.
---@field is_truth boolean? The value is that of a comparison or a logical operator, which C makes an int.

---@class msx.c.Scope
---@field name fun(node: msx.c.Node): msx.c.Operand? Is offered each name and each member. Nil leaves a member to C.
---@field load? fun(object: msx.c.Operand, text: string): msx.c.Operand
---@field int_size? integer

local evaluate = {}

local LAST_ADDRESS = 0xFFFF

---@param ctype msx.c.Type
---@param text string
---@return integer
function evaluate.size_of(ctype, text)
  if ctype.size then
    return ctype.size
  elseif ctype.kind == "function" then
    check.fail("%s is a function. To call it, use m:c_function", text)
  elseif ctype.kind == "void" then
    check.fail('%s has the type void. Cast the pointer, as in "*(uint8_t *)p"', text)
  elseif ctype.kind == "array" and ctype.target.size then
    check.fail('the length of %s is not known%s. Name one element, as in "%s[0]"', text,
      ctype.reason and ": " .. ctype.reason or "", text)
  end
  check.fail("the type of %s is not known: %s", text, ctype.reason or "it contains itself")
  return 0
end

--- The value of an expression. An array or a function gives a pointer.
---@param scope msx.c.Scope
---@param node msx.c.Node
---@param operand? msx.c.Operand The node's operand, if it is evaluated already.
---@return msx.c.Operand
function evaluate.value(scope, node, operand)
  operand = operand or evaluate.operand(scope, node)
  local ctype = operand.type
  if not operand.address then
    return operand
  elseif ctype.kind == "array" or ctype.kind == "function" then
    return { type = types.pointer(ctype.kind == "array" and ctype.target or ctype), value = operand.address,
      origin = operand.origin }
  elseif ctype.kind == "struct" then
    check.fail("%s is a struct or a union. Name one of its members", node.text)
  elseif not scope.load then
    check.fail("%s is not a constant", node.text)
  end
  evaluate.size_of(ctype, node.text)
  return scope.load(operand, node.text)
end

---@param pointer msx.c.Operand
---@param text string
---@return msx.c.Operand
local function dereference(pointer, text)
  if pointer.type.kind ~= "pointer" then
    check.fail("%s is not a pointer or an array", text)
  elseif pointer.value == 0 and pointer.is_loaded then
    check.fail("%s is NULL. Run the program until it has set the pointer", text)
  end
  return { type = pointer.type.target, address = pointer.value & LAST_ADDRESS, origin = pointer.origin }
end

---@param pointer msx.c.Operand
---@param count msx.c.Operand
---@param sign integer
---@param node msx.c.Node
---@return msx.c.Operand
local function advance(pointer, count, sign, node)
  if count.type.kind == "float" or count.type.kind == "pointer" then
    check.fail("the index in %s must be an integer", node.text)
  end
  local address = pointer.value + sign * count.value * evaluate.size_of(pointer.type.target, node.text)
  if address < 0 or address > LAST_ADDRESS or math.abs(count.value) > LAST_ADDRESS then
    check.fail("%s is outside 0000h to FFFFh", node.text)
  end
  return { type = pointer.type, value = address, origin = pointer.origin }
end

---@type table<string, fun(scope: msx.c.Scope, node: msx.c.Node): msx.c.Operand>
local by_kind = {}

function by_kind.literal(_, node)
  return { type = node.type, value = node.value }
end

function by_kind.name(scope, node)
  return scope.name(node) --[[@as msx.c.Operand]]
end

function by_kind.member(scope, node)
  local qualified = scope.name(node)
  if qualified then
    return qualified
  end
  local object, text = evaluate.operand(scope, node[1]), node[1].text
  if node.operator == "->" and object.type.kind == "struct" then
    check.fail('%s is not a pointer. Write "%s.%s"', text, text, node.name)
  elseif node.operator == "->" or object.type.kind == "pointer" then
    object = dereference(evaluate.value(scope, node[1], object), text)
  end
  if object.type.kind == "array" then
    check.fail('%s is an array. Name an element, as in "%s[0].%s"', text, text, node.name)
  end
  evaluate.size_of(object.type, text)
  if object.type.kind ~= "struct" then
    check.fail("%s is not a struct or a union, so it has no member '%s'", text, node.name)
  end
  local member = types.member(object.type, node.name)
  if not member then
    check.unknown("member of " .. text, node.name, types.member_names(object.type))
  end
  return { type = member.type, address = object.address + member.offset, origin = object.origin }
end

function by_kind.index(scope, node)
  local array, index = evaluate.operand(scope, node[1]), evaluate.value(scope, node[2])
  local count = array.type.count
  if count and (index.value < 0 or index.value >= count) then
    check.fail("the index %s is outside %s, whose indices are 0 to %d", index.value, node[1].text, count - 1)
  end
  local pointer = evaluate.value(scope, node[1], array)
  dereference(pointer, node[1].text)
  return dereference(advance(pointer, index, 1, node), node[1].text)
end

function by_kind.unary(scope, node)
  if node.operator == "*" then
    return dereference(evaluate.value(scope, node[1]), node[1].text)
  elseif node.operator ~= "&" then
    return arithmetic.unary(node.operator, evaluate.value(scope, node[1]), scope.int_size or types.INT.size)
  end
  local object = evaluate.operand(scope, node[1])
  if not object.address or object.type.bits then
    check.fail("%s has no address", node[1].text)
  end
  return { type = types.pointer(object.type), value = object.address, origin = object.origin }
end

--- One side can decide, even if the other is not known. That matters for #if.
---@param scope msx.c.Scope
---@param node msx.c.Node
---@return msx.c.Operand
local function logical(scope, node)
  local deciding = node.operator == "||"
  local is_known, left = pcall(evaluate.value, scope, node[1])
  if is_known and (left.value ~= 0) == deciding then
    return arithmetic.truth(deciding)
  elseif not is_known and scope.load then
    error(left, 0)
  end
  local right = evaluate.value(scope, node[2]).value ~= 0
  if not is_known and right ~= deciding then
    error(left, 0)
  end
  return arithmetic.truth(right)
end

function by_kind.binary(scope, node)
  local operator = node.operator
  if operator == "&&" or operator == "||" then
    return logical(scope, node)
  end
  local left, right = evaluate.value(scope, node[1]), evaluate.value(scope, node[2])
  local is_left_pointer, is_right_pointer = left.type.kind == "pointer", right.type.kind == "pointer"
  if operator == "-" and is_left_pointer and is_right_pointer then
    local size = math.max(evaluate.size_of(left.type.target, node.text), 1)
    return { type = types.INT, value = (left.value - right.value) // size }
  elseif is_left_pointer and (operator == "+" or operator == "-") then
    return advance(left, right, operator == "+" and 1 or -1, node)
  elseif is_right_pointer and operator == "+" then
    return advance(right, left, 1, node)
  end
  return arithmetic.binary(operator, left, right, scope.int_size or types.INT.size)
end

function by_kind.choice(scope, node)
  return evaluate.value(scope, evaluate.value(scope, node[1]).value ~= 0 and node[2] or node[3])
end

function by_kind.cast(scope, node)
  local operand, ctype = evaluate.value(scope, node[1]), node.type
  evaluate.size_of(ctype, node.text)
  if ctype.kind == "bool" then
    return { type = ctype, value = operand.value ~= 0 and 1 or 0 }
  elseif ctype.kind == "float" then
    return { type = ctype, value = operand.value + 0.0 }
  end
  local whole = math.tointeger((math.modf(operand.value)))
  if not whole or (ctype.kind ~= "integer" and ctype.kind ~= "pointer") then
    check.fail("cannot make the cast in %s", node.text)
  end
  return { type = ctype, value = types.wrap(ctype, whole), origin = operand.origin, is_loaded = operand.is_loaded }
end

function by_kind.sizeof(scope, node)
  local ctype = node.type or evaluate.operand(scope, node[1]).type
  return { type = types.NAMED.size_t, value = evaluate.size_of(ctype, node[1] and node[1].text or node.text) }
end

--- Reads only the memory that is needed to find the object, such as pointers and indices.
---@param scope msx.c.Scope
---@param node msx.c.Node
---@return msx.c.Operand
function evaluate.operand(scope, node)
  return by_kind[node.kind](scope, node)
end

return evaluate
