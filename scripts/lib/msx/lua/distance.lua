--- Measures how far a condition of `explore --reach` is from being true.
---
--- A comparison of two numbers is as far as the numbers are from satisfying it. Any other false expression has the
--- distance 1. `and` adds the distances of its parts, and `or` takes the least.

local format = require "msx.format"
local tokens = require "msx.lua.tokens"

--- If it gets a list, it adds a sentence for each part.
---@alias msx.Measure fun(words: string[]?): number

--- Each gives the distance of a comparison that is false.
---@type table<string, fun(a: number, b: number): number>
local GAPS = {
  ["=="] = function(a, b) return math.abs(a - b) end,
  ["~="] = function() return 1 end,
  ["<"] = function(a, b) return a - b + 1 end,
  ["<="] = function(a, b) return a - b end,
  [">"] = function(a, b) return b - a + 1 end,
  [">="] = function(a, b) return b - a end,
}

---@class msx.Condition
---@field list msx.Token[]
---@field globals table

--- The last token outside all brackets that is one of `texts`.
---@param list msx.Token[]
---@param first integer
---@param last integer
---@param texts table<string, any>
---@return integer?
local function find_operator(list, first, last, texts)
  for i = last, first, -1 do
    if list[i].parent == list[first].parent and texts[list[i].text] then
      return i
    end
  end
end

---@param list msx.Token[]
---@param first integer
---@param last integer
---@return string
local function text_of(list, first, last)
  local text = list[first].text
  for i = first + 1, last do
    local is_tight = list[i].text:find("^[][().:,]$") or list[i - 1].text:find("^[[(.:#]$")
    text = text .. (is_tight and "" or " ") .. list[i].text
  end
  return text
end

---@param condition msx.Condition
---@param first integer
---@param last integer
---@return function
local function compile(condition, first, last)
  local source = "return " .. tokens.join(condition.list, first, last, " ")
  return load(source, "=it", "t", condition.globals) --[[@as function]]
end

---@param condition msx.Condition
---@param first integer
---@param operator integer
---@param last integer
---@return msx.Measure
local function measure_comparison(condition, first, operator, last)
  local list, gap = condition.list, GAPS[condition.list[operator].text]
  local left, right = compile(condition, first, operator - 1), compile(condition, operator + 1, last)
  local holds = load(("local a, b = ... return a %s b"):format(list[operator].text)) --[[@as function]]
  local is_left_constant = tokens.literal(list, { first = first, last = operator - 1 })
  local is_right_constant = tokens.literal(list, { first = operator + 1, last = last })
  return function(words)
    local a, b = left(), right()
    if words and not is_left_constant then
      words[#words + 1] = ("%s was %s"):format(text_of(list, first, operator - 1), format.value(a))
    end
    if words and not is_right_constant then
      words[#words + 1] = ("%s was %s"):format(text_of(list, operator + 1, last), format.value(b))
    end
    if holds(a, b) then
      return 0
    end
    return type(a) == "number" and type(b) == "number" and gap(a, b) or 1
  end
end

--- A part may fail when it is evaluated alone, as the second does in `x and x > 2`.
---@param measure msx.Measure
---@param words string[]?
---@return number
local function try(measure, words)
  local ok, distance = pcall(measure, words)
  return ok and distance or 1
end

---@param condition msx.Condition
---@param first integer
---@param last integer
---@return msx.Measure
local function build(condition, first, last)
  local list = condition.list
  local junction = find_operator(list, first, last, { ["or"] = true })
    or find_operator(list, first, last, { ["and"] = true })
  local comparison = find_operator(list, first, last, GAPS)
  if junction then
    local left, right = build(condition, first, junction - 1), build(condition, junction + 1, last)
    return function(words)
      local a, b = try(left, words), try(right, words)
      return list[junction].text == "and" and a + b or math.min(a, b)
    end
  elseif comparison then
    return measure_comparison(condition, first, comparison, last)
  elseif list[first].text == "(" and list[first].closer == last then
    return build(condition, first + 1, last - 1)
  end
  local value = compile(condition, first, last)
  return function()
    return value() and 0 or 1
  end
end

---@type table<function, msx.Measure>
local measures = {}

---@param chunk function The compiled condition, whose first upvalue holds its globals.
---@param expression string
---@param wants_words boolean
---@return number distance
---@return string? words Such as "m:peek('level') was 2". It is empty if the condition has no comparison.
return function(chunk, expression, wants_words)
  if not measures[chunk] then
    local list = tokens.split(expression)
    measures[chunk] = build({ list = list, globals = select(2, debug.getupvalue(chunk, 1)) }, 1, #list)
  end
  local words = wants_words and {} or nil
  return try(measures[chunk], words), words and table.concat(words, ", and ")
end
