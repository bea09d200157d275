--- The operators of C on numbers, with the promotions of a compiler whose int has 16 bits.

local check = require "msx.check"
local types = require "msx.c.types"

local arithmetic = {}

---@param a integer
---@param b integer
---@return integer
local function remainder(a, b)
  if b == 0 then
    check.fail("the expression divides by zero")
  end
  return math.fmod(a, b)
end

local OPERATIONS = {
  ["+"] = function(a, b) return a + b end,
  ["-"] = function(a, b) return a - b end,
  ["*"] = function(a, b) return a * b end,
  ["/"] = function(a, b) return (a - remainder(a, b)) // b end,
  ["%"] = remainder,
  ["&"] = function(a, b) return a & b end,
  ["|"] = function(a, b) return a | b end,
  ["^"] = function(a, b) return a ~ b end,
}
local COMPARISONS = {
  ["=="] = function(a, b) return a == b end,
  ["!="] = function(a, b) return a ~= b end,
  ["<"] = function(a, b) return a < b end,
  [">"] = function(a, b) return a > b end,
  ["<="] = function(a, b) return a <= b end,
  [">="] = function(a, b) return a >= b end,
}

---@param holds boolean
---@return msx.c.Operand
function arithmetic.truth(holds)
  return { type = types.INT, value = holds and 1 or 0, is_truth = true }
end

---@param operand msx.c.Operand
---@param int_size integer
---@return msx.c.Type
local function promoted(operand, int_size)
  local ctype = operand.type
  if ctype.kind == "float" then
    check.fail("an expression cannot calculate with a float. Calculate in Lua")
  elseif (ctype.bits or 8 * ctype.size) < 8 * types.INT.size then
    return types.integer(int_size, true)
  end
  return types.integer(math.max(ctype.size, int_size), ctype.signed or false)
end

--- C leaves the overflow of a signed type undefined, so no value would be right.
---@param ctype msx.c.Type
---@param value integer
---@return msx.c.Operand
local function result(ctype, value)
  local wrapped = types.wrap(ctype, value)
  if ctype.signed and wrapped ~= value then
    check.fail("%d does not fit in a signed integer of %d bits. Cast to long first", value, 8 * ctype.size)
  end
  return { type = ctype, value = wrapped }
end

---@param operator "<<"|">>"
---@param ctype msx.c.Type
---@param value integer
---@param count integer
---@return msx.c.Operand
local function shift(operator, ctype, value, count)
  if count < 0 or count >= 8 * ctype.size then
    check.fail("cannot shift an integer of %d bits by %d", 8 * ctype.size, count)
  elseif operator == "<<" then
    return result(ctype, value << count)
  elseif ctype.signed and value < 0 then
    return result(ctype, ~(~value >> count))
  end
  return result(ctype, value >> count)
end

---@param operator string
---@param left msx.c.Operand
---@param right msx.c.Operand
---@param int_size integer
---@return msx.c.Operand
function arithmetic.binary(operator, left, right, int_size)
  if COMPARISONS[operator] and (left.type.kind == "float" or right.type.kind == "float") then
    return arithmetic.truth(COMPARISONS[operator](left.value, right.value))
  end
  local common, other = promoted(left, int_size), promoted(right, int_size)
  if operator == "<<" or operator == ">>" then
    return shift(operator, common, left.value, right.value)
  elseif other.size > common.size or (other.size == common.size and not other.signed) then
    common = other
  end
  local a, b = types.wrap(common, left.value), types.wrap(common, right.value)
  local depends_on_sign = COMPARISONS[operator] or operator == "/" or operator == "%"
  if depends_on_sign and not common.signed and (left.value < 0 or right.value < 0) then
    -- SDCC's result for constants is not that of the standard.
    check.fail("'%s' mixes a negative number with an unsigned one. Cast both to long", operator)
  elseif COMPARISONS[operator] then
    return arithmetic.truth(COMPARISONS[operator](a, b))
  end
  return result(common, OPERATIONS[operator](a, b))
end

---@param operator "+"|"-"|"~"|"!"
---@param operand msx.c.Operand
---@param int_size integer
---@return msx.c.Operand
function arithmetic.unary(operator, operand, int_size)
  local value = operand.value
  if operator == "!" then
    return arithmetic.truth(value == 0)
  elseif operator == "~" then
    return result(promoted(operand, int_size), ~value)
  elseif operator == "-" then
    value = -value
  end
  if operand.type.kind == "float" then
    return { type = operand.type, value = value }
  end
  return result(promoted(operand, int_size), value)
end

return arithmetic
