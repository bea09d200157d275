--- Splits Lua source into tokens, and finds where its brackets, blocks and expressions end. The source must compile.

local tokens = {}

---@class msx.Token
---@field kind "name"|"keyword"|"literal"|"symbol"|"end of file"
---@field text string
---@field line integer
---@field closer integer? For a token that opens a bracket or a block, the index of the token that closes it.
---@field parent integer? The index of the token that opens the innermost bracket or block around it.

---@param words string
---@return table<string, true>
local function set_of(words)
  local set = {}
  for word in words:gmatch("%S+") do
    set[word] = true
  end
  return set
end

local KEYWORDS = set_of "and break do else elseif end for function goto if in local not or repeat return then \z
  until while"
local CONSTANTS = set_of "nil true false"
local OPENERS, CLOSERS = set_of "( [ { function do if repeat", set_of ") ] } end until"
local UNARY, BINARY = set_of "not - # ~", set_of "or and < > <= >= ~= == | ~ & << >> .. + - * / // % ^"
local PAIRS = set_of "== ~= <= >= << >> // :: .."

---@param source string
---@param at integer
---@return integer? last The end of the long bracket, such as [[...]], that starts there.
local function long_bracket_end(source, at)
  local level = source:match("^%[(=*)%[", at)
  return level and (select(2, source:find("]" .. level .. "]", at, true)) or #source)
end

---@param source string
---@param at integer
---@return integer last
local function quoted_end(source, at)
  local last = at + 1
  while last < #source and source:byte(last) ~= source:byte(at) do
    last = last + (source:sub(last, last) == "\\" and 2 or 1)
  end
  return last
end

---@param source string
---@param at integer
---@return string? kind It is nil for spaces and comments.
---@return integer last
local function scan(source, at)
  local word = source:match("^[%a_][%w_]*", at)
  if word then
    return KEYWORDS[word] and "keyword" or CONSTANTS[word] and "literal" or "name", at + #word - 1
  elseif source:find("^%s", at) then
    return nil, source:match("^%s+()", at) - 1
  elseif source:find("^%-%-", at) then
    return nil, long_bracket_end(source, at + 2) or source:match("^[^\n]*()", at) - 1
  elseif source:find("^%.?%d", at) then
    return "literal", (source:match("^[%d.]+[eE][-+]%d+()", at) or source:match("^[%w.]+()", at)) - 1
  elseif source:find("^[\"']", at) then
    return "literal", quoted_end(source, at)
  elseif source:find("^%[=*%[", at) then
    return "literal", long_bracket_end(source, at) --[[@as integer]]
  elseif source:find("^%.%.%.", at) then
    return "symbol", at + 2
  end
  return "symbol", PAIRS[source:sub(at, at + 1)] and at + 1 or at
end

---@param source string
---@return msx.Token[] # An index outside the list gives a token of the kind "end of file".
function tokens.split(source)
  local list, open, at, line = {}, {}, 1, 1
  while at <= #source do
    local kind, last = scan(source, at)
    local text = source:sub(at, last)
    if kind then
      if CLOSERS[text] and open[1] then
        list[table.remove(open)].closer = #list + 1
      end
      list[#list + 1] = { kind = kind, text = text, line = line, parent = open[#open] }
      open[#open + 1] = OPENERS[text] and #list or nil
    end
    at, line = last + 1, line + select(2, text:gsub("\n", ""))
  end
  local outside = { kind = "end of file", text = "", line = 0 }
  return setmetatable(list, { __index = function() return outside end })
end

---@param token msx.Token
---@return boolean
function tokens.starts_arguments(token)
  return token.text == "(" or token.text == "{" or (token.kind == "literal" and token.text:find("^[\"'[]") ~= nil)
end

--- The end of a value with its fields, indices and calls, such as `a.b[1]:c(2)`.
---@param list msx.Token[]
---@param first integer
---@return integer last
function tokens.operand_end(list, first)
  local last = list[first].closer or first
  while list[first].kind == "name" or list[first].text == "(" do
    local following = list[last + 1]
    if following.text == "." or following.text == ":" then
      last = last + 2
    elseif following.text == "[" or tokens.starts_arguments(following) then
      last = following.closer or last + 1
    else
      break
    end
  end
  return last
end

---@param list msx.Token[]
---@param first integer
---@return integer last
function tokens.expression_end(list, first)
  while UNARY[list[first].text] do
    first = first + 1
  end
  local last = tokens.operand_end(list, first)
  if BINARY[list[last + 1].text] then
    return tokens.expression_end(list, last + 2)
  end
  return last
end

---@alias msx.Span { first: integer, last: integer }

--- The expressions of a list with commas.
---@param list msx.Token[]
---@param first integer
---@return msx.Span[]
function tokens.expressions(list, first)
  local spans = {}
  while not CLOSERS[list[first].text] and first <= #list do
    spans[#spans + 1] = { first = first, last = tokens.expression_end(list, first) }
    first = spans[#spans].last + 2
    if list[first - 1].text ~= "," then
      break
    end
  end
  return spans
end

---@param list msx.Token[]
---@param start integer The index of a token for which starts_arguments holds.
---@return msx.Span[]
function tokens.arguments(list, start)
  if list[start].text == "(" then
    return tokens.expressions(list, start + 1)
  end
  return { { first = start, last = list[start].closer or start } }
end

---@param list msx.Token[]
---@param index integer
---@return integer? start The keyword of the innermost function around that token.
function tokens.enclosing_function(list, index)
  local block = list[index].parent
  while block and list[block].text ~= "function" do
    block = list[block].parent
  end
  return block
end

--- The value of an expression that is one literal.
---@param list msx.Token[]
---@param span msx.Span?
---@return boolean is_literal
---@return any value
function tokens.literal(list, span)
  local chunk = span and span.first == span.last and list[span.first].kind == "literal"
    and load("return " .. list[span.first].text, "=literal", "t", {})
  if not chunk then
    return false
  end
  return true, chunk()
end

---@param list msx.Token[]
---@param first integer
---@param last integer
---@param separator? string
---@return string
function tokens.join(list, first, last, separator)
  local texts = {}
  for i = first, last do
    texts[#texts + 1] = list[i].text
  end
  return table.concat(texts, separator)
end

return tokens
