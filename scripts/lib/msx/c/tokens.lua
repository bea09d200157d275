--- Splits C into tokens, and reads its literals. A token is its text.

local check = require "msx.check"

local tokens = {}

local OPERATORS = {}
for operator in ("-> << >> <= >= == != && || ## :: ++ --"):gmatch("%S+") do
  OPERATORS[operator] = true
end
local ESCAPES = { a = "\a", b = "\b", f = "\f", n = "\n", r = "\r", t = "\t", v = "\v" }
local UNKNOWN_MARK = "\0"

---@param text string
---@param first integer The position of a quote.
---@return integer last Of the closing quote; or `first` if the line has none, as in "ex af,af'".
local function end_of_quoted(text, first)
  local stops, at = "[\\\n" .. text:sub(first, first) .. "]", first + 1
  while true do
    at = text:find(stops, at)
    if not at or text:sub(at, at) == "\n" then
      return first
    elseif text:sub(at, at) ~= "\\" then
      return at
    end
    at = at + 2
  end
end

--- Also joins continued lines, and ends each line with "\n".
---@param source string
---@return string
function tokens.without_comments(source)
  local text = source:gsub("\r\n?", "\n"):gsub("\\[ \t]*\n", ""):gsub(UNKNOWN_MARK, " ")
  local parts, kept_from, at = {}, 1, text:find("[/\"']")
  while at do
    local pair, last = text:sub(at, at + 1), at
    if pair == "//" or pair == "/*" then
      if pair == "//" then
        last = (text:find("\n", at, true) or #text + 1) - 1
      else
        last = select(2, text:find("*/", at + 2, true)) or #text
      end
      parts[#parts + 1] = text:sub(kept_from, at - 1)
      kept_from = last + 1
    elseif pair:sub(1, 1) ~= "/" then
      last = end_of_quoted(text, at)
    end
    at = text:find("[/\"']", last + 1)
  end
  parts[#parts + 1] = text:sub(kept_from)
  return table.concat(parts, " ") .. "\n"
end

---@param text string
---@param first integer
---@return integer last
local function end_of_token(text, first)
  local _, last = text:find("^[%a_\128-\255][%w_\128-\255]*", first)
  if last then
    return last
  end
  _, last = text:find("^%.?%d[%w.]*", first)
  if last then
    local exponent = text:sub(first, last):find("^[%d.]+[eE]$") and select(2, text:find("^[+-]%w+", last + 1))
    return exponent or last
  elseif text:find("^[\"']", first) then
    return end_of_quoted(text, first)
  elseif OPERATORS[text:sub(first, first + 1)] then
    return first + 1
  end
  return text:find("^%.%.%.", first) and first + 2 or first
end

---@param text string With no comments.
---@return string[]
function tokens.split(text)
  local list, first = {}, text:find("%S")
  while first do
    local last = end_of_token(text, first)
    list[#list + 1] = text:sub(first, last)
    first = text:find("%S", last + 1)
  end
  return list
end

---@param token string?
---@return boolean
function tokens.is_name(token)
  return token ~= nil and token:find("^[%a_\128-\255]") ~= nil
end

--- A token that stands for text which cannot be known, such as a macro with two possible bodies.
---@param reason string
---@return string
function tokens.unknown(reason)
  return UNKNOWN_MARK .. reason
end

---@param token string?
---@return string? reason If the token is from tokens.unknown.
function tokens.why_unknown(token)
  return token and token:sub(1, 1) == UNKNOWN_MARK and token:sub(2) or nil
end

---@param token string A string or a character, with its quotes.
---@return string bytes
function tokens.unquote(token)
  local parts, at = {}, 2
  while at < #token do
    local hex, octal = token:match("^\\x(%x%x?)", at), token:match("^\\([0-7][0-7]?[0-7]?)", at)
    local escaped = token:match("^\\(.)", at)
    if hex then
      parts[#parts + 1], at = string.char(tonumber(hex, 16)), at + 2 + #hex
    elseif octal then
      parts[#parts + 1], at = string.char(tonumber(octal, 8) & 0xFF), at + 1 + #octal
    elseif escaped then
      parts[#parts + 1], at = ESCAPES[escaped] or escaped, at + 2
    else
      parts[#parts + 1], at = token:sub(at, at), at + 1
    end
  end
  return table.concat(parts)
end

--- A position in a list of tokens.
---@class msx.c.Cursor
---@field list string[]
---@field at integer
local Cursor = {}
Cursor.__index = Cursor

---@param list string[]
---@return msx.c.Cursor
function tokens.cursor(list)
  return setmetatable({ list = list, at = 1 }, Cursor)
end

---@param ahead? integer
---@return string?
function Cursor:peek(ahead)
  return self.list[self.at + (ahead or 0)]
end

---@return string?
function Cursor:take()
  self.at = self.at + 1
  return self.list[self.at - 1]
end

---@param token string
---@return boolean
function Cursor:accept(token)
  if self.list[self.at] ~= token then
    return false
  end
  self.at = self.at + 1
  return true
end

---@param wanted string What should have come next.
function Cursor:fail(wanted)
  local token = self:peek()
  if not token then
    check.fail("%s is missing at the end", wanted)
  end
  check.fail("%s", tokens.why_unknown(token) or ("expected %s, but found '%s'"):format(wanted, token))
end

---@param token string
function Cursor:expect(token)
  if not self:accept(token) then
    self:fail(("'%s'"):format(token))
  end
end

local NESTING = { ["("] = 1, ["["] = 1, ["{"] = 1, [")"] = -1, ["]"] = -1, ["}"] = -1 }

--- Moves to the next of `stops` that is not inside brackets, or to a bracket that closes an outer level.
---@param stops table<string, true>
function Cursor:skip_to(stops)
  local list, at, depth = self.list, self.at, 0
  while list[at] and not (depth == 0 and (stops[list[at]] or NESTING[list[at]] == -1)) do
    depth, at = depth + (NESTING[list[at]] or 0), at + 1
  end
  self.at = at
end

--- Moves past the bracket that is next, and all that it holds.
function Cursor:skip_brackets()
  self:take()
  self:skip_to({})
  self:take()
end

return tokens
