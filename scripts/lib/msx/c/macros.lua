--- The macros of one translation unit, and their expansion.

local branches = require "msx.c.branches"
local check = require "msx.check"
local tokens = require "msx.c.tokens"

---@class msx.c.Macro: msx.c.Definition
---@field body string? Nil after #undef.
---@field parameters string? The text between the parentheses.
---@field reason string? Why the body cannot be trusted.

---@class msx.c.Macros
---@field definitions table<string, msx.c.Macro[]>
---@field active table<string, true> Those that are being expanded.
---@field budget integer How many more tokens the expansions may make.
local Macros = {}
Macros.__index = Macros

local MOST_EXPANDED_TOKENS = 1 << 18

-- No build defines the second group on its command line, so the usual #ifndef around them can be decided.
local PREDEFINED = { __STDC__ = "1", __SDCC_z80 = "1" }
local NEVER_PREDEFINED = { "__cplusplus", "__GNUC__", "_MSC_VER", "__clang__", "__INTELLISENSE__", "NULL", "TRUE",
  "FALSE" }

---@param a msx.c.Macro
---@param b msx.c.Macro
---@return boolean
local function same(a, b)
  return a.body == b.body and a.parameters == b.parameters and a.reason == b.reason
end

---@param name string
---@param macro msx.c.Macro
function Macros:define(name, macro)
  branches.define(self.definitions, name, macro)
end

---@param name string
---@param branch msx.c.Branch?
---@return boolean? is_defined Nil if that is not known.
function Macros:is_defined(name, branch)
  local found, is_certain = branches.visible(self.definitions[name], branch)
  for _, macro in ipairs(found) do
    is_certain = is_certain and (macro.body == nil) == (found[1].body == nil)
  end
  if is_certain then
    return found[1].body ~= nil
  end
  return nil
end

---@param name string
---@param branch msx.c.Branch?
---@return msx.c.Macro? macro
---@return string? reason Why its body is not known.
function Macros:find(name, branch)
  local macro, reason = branches.choose(self.definitions[name], branch, same)
  reason = reason or (macro and macro.reason)
  if reason then
    return nil, ("the macro %s depends on %s"):format(name, reason)
  end
  return macro and macro.body and macro
end

--- The input of an expansion is a stack, whose top is the next token. A table on it marks the end of a macro's body.
---@alias msx.c.Input (string|{ name: string })[]

---@param input msx.c.Input
---@return string? token
function Macros:pop(input)
  local token = table.remove(input)
  while type(token) == "table" do
    self.active[token.name] = nil
    token = table.remove(input)
  end
  return token
end

---@param input msx.c.Input
---@param count integer How many parameters. The last takes the rest.
---@return string[][]? arguments Nil if no parenthesis follows.
function Macros:take_arguments(input, count)
  local token = self:pop(input)
  if token ~= "(" then
    input[#input + 1] = token
    return nil
  end
  local arguments, depth = { {} }, 0
  token = self:pop(input)
  while token and (token ~= ")" or depth > 0) do
    if token == "," and depth == 0 and #arguments < count then
      arguments[#arguments + 1] = {}
    else
      depth = depth + (token == "(" and 1 or 0) - (token == ")" and 1 or 0)
      table.insert(arguments[#arguments], token)
    end
    token = self:pop(input)
  end
  return arguments
end

---@param count integer
function Macros:spend(count)
  self.budget = self.budget - count - 1
  if self.budget < 0 then
    check.fail("its macros expand to too much text")
  end
end

---@param body string[]
---@param arguments table<string, string[]> By parameter.
---@param branch msx.c.Branch?
---@return string[]
function Macros:substitute(body, arguments, branch)
  local result, can_paste = {}, false
  for i, token in ipairs(body) do
    local argument, is_pasted = arguments[token], body[i - 1] == "##"
    local part = argument or { token }
    if token == "##" or (token == "#" and arguments[body[i + 1]]) then
      part = nil
    elseif argument and body[i - 1] == "#" then
      part = { ("%q"):format(table.concat(argument)) }
    elseif argument and not is_pasted and body[i + 1] ~= "##" then
      part = self:expand(argument, branch)
    end
    if part then
      local joins = is_pasted and can_paste and part[1]
      if joins then
        result[#result] = result[#result] .. part[1]
      end
      self:spend(#part + (joins and #result[#result] or 0))
      table.move(part, joins and 2 or 1, #part, #result + 1, result)
      can_paste = #part > 0 or (is_pasted and can_paste)
    end
  end
  return result
end

---@param macro msx.c.Macro
---@param input msx.c.Input
---@param branch msx.c.Branch?
---@return string[]? replacement Nil if the macro takes arguments, and none follow.
function Macros:replace(macro, input, branch)
  local by_parameter = {}
  if macro.parameters then
    local names = {}
    for name in macro.parameters:gmatch("[^,%s]+") do
      names[#names + 1] = name == "..." and "__VA_ARGS__" or name
    end
    local arguments = self:take_arguments(input, #names)
    if not arguments then
      return nil
    end
    for i, name in ipairs(names) do
      by_parameter[name] = arguments[i] or {}
    end
  end
  macro.tokens = macro.tokens or tokens.split(macro.body)
  return self:substitute(macro.tokens, by_parameter, branch)
end

---@param input msx.c.Input
---@param list string[]
local function push(input, list)
  for i = #list, 1, -1 do
    input[#input + 1] = list[i]
  end
end

---@param list string[]
---@param branch msx.c.Branch?
---@param only_certain? boolean Leaves a macro that may not be defined. In an #if, such a name is no error.
---@return string[]
function Macros:expand(list, branch, only_certain)
  local input, output, definitions = {}, {}, self.definitions
  push(input, list)
  local token = self:pop(input)
  while token do
    local macro, reason
    if definitions[token] and not self.active[token] and (not only_certain or self:is_defined(token, branch)) then
      macro, reason = self:find(token, branch)
    end
    local replacement = macro and self:replace(macro, input, branch)
    if replacement then
      self.active[token], input[#input + 1] = true, { name = token }
      push(input, replacement)
    else
      output[#output + 1] = reason and tokens.unknown(reason) or token
    end
    token = self:pop(input)
  end
  return output
end

local macros = {}

---@return msx.c.Macros
function macros.new()
  local self = setmetatable({ definitions = {}, active = {}, budget = MOST_EXPANDED_TOKENS }, Macros)
  for name, body in next, PREDEFINED do
    self:define(name, { body = body })
  end
  for _, name in ipairs(NEVER_PREDEFINED) do
    self:define(name, {})
  end
  self:define("__SDCC", { body = "", reason = "the version of SDCC" })
  return self
end

return macros
