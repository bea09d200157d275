--- What one source file and its headers declare: constants, types, variables and functions.
--- A declaration that cannot be read is skipped.

local branches = require "msx.c.branches"
local declarator = require "msx.c.declarator"
local evaluate = require "msx.c.evaluate"
local expression = require "msx.c.expression"
local preprocess = require "msx.c.preprocess"
local tokens = require "msx.c.tokens"
local types = require "msx.c.types"

--- A variable or a function.
---@class msx.c.Declared: msx.c.Definition
---@field type msx.c.Type
---@field is_static boolean
---@field is_defined boolean It is not just an extern or a prototype.
---@field is_in_rom boolean It is const, and the linker chose its address.

---@class msx.c.Unit
---@field names msx.c.Names
---@field macros msx.c.Macros
---@field declared table<string, msx.c.Declared[]> Every declaration of each name. A function's static is "main.count".
---@field local_constants table<string, table[]> The enum constants inside functions.
---@field missing string?
local Unit = {}
Unit.__index = Unit

local END_OF_ITEM, END_OF_INITIALISER = { [","] = true }, { [","] = true, [";"] = true }
local END_OF_HEAD = { [";"] = true, ["{"] = true }
local STARTS_LOCAL_DECLARATION = { static = true, enum = true, typedef = true }

---@param parser msx.c.Parser
---@return integer size With the zero at its end.
local function string_size(parser)
  local size = 1
  while (parser:peek() or ""):find('^"') do
    size = size + #tokens.unquote(parser:take())
  end
  return size
end

--- The length that an initialiser gives to an array.
---@param parser msx.c.Parser
---@param element msx.c.Type
---@return integer? count
---@return string? reason
local function count_elements(parser, element)
  local has_braces = parser:accept("{")
  if types.is_byte(element) and (parser:peek() or ""):find('^"') then
    local size = string_size(parser)
    return not tokens.is_name(parser:peek()) and size or nil
  end
  local index, count = 0, 0
  while has_braces and parser:peek() and parser:peek() ~= "}" do
    if parser:accept("[") then
      index = declarator.integer(parser, END_OF_ITEM)
      parser.at = parser.at + 2
    end
    local is_aggregate = element.kind == "array" or element.kind == "struct"
    if not index or (is_aggregate and not (parser:peek() or ""):find('^["{]')) then
      return nil, "its initialiser does not show the elements"
    end
    parser:skip_to(END_OF_ITEM)
    index, count = index + 1, math.max(count, index + 1)
    if not parser:accept(",") then
      break
    end
  end
  return count
end

---@param parser msx.c.Parser
---@param ctype msx.c.Type
---@return msx.c.Type
local function read_initialiser(parser, ctype)
  local first, count, reason = parser.at, nil, nil
  local needs_count = ctype.kind == "array" and not ctype.count and not ctype.reason
  if needs_count then
    count, reason = count_elements(parser, ctype.target)
  end
  parser.at = first
  parser:skip_to(END_OF_INITIALISER)
  if not needs_count then
    return ctype
  end
  reason = reason or declarator.why_doubtful(parser, first)
  for i = first, parser.at - 1 do
    reason = reason or tokens.why_unknown(parser.list[i])
  end
  return types.array(ctype.target, not reason and count or nil, reason)
end

local read_declaration

--- Gives a function its own names, which hide those of the file.
---@param outer msx.c.Names
---@return msx.c.Names
local function inner_names(outer)
  local names = {}
  for kind, definitions in next, outer do
    names[kind] = setmetatable({}, { __index = definitions })
  end
  return names
end

---@param self msx.c.Unit
---@param parser msx.c.Parser
---@param owner string
local function read_body(self, parser, owner)
  local list, depth = parser.list, 0
  parser.names = inner_names(self.names)
  repeat
    local first, token = parser.at, parser:take()
    if token == "__asm" then
      repeat
        token = parser:take()
      until token == "__endasm" or not token
    elseif STARTS_LOCAL_DECLARATION[token] then
      parser.at = list[first - 1] == "const" and first - 1 or first
      if not pcall(read_declaration, self, parser, owner) or parser.at <= first then
        parser.at = first + 1
      end
    end
    depth = depth + (token == "{" and 1 or 0) - (token == "}" and 1 or 0)
  until depth == 0 or not token
  for name, definitions in next, parser.names.constants do
    self.local_constants[name] = self.local_constants[name] or {}
    table.insert(self.local_constants[name], definitions)
  end
  parser.names = self.names
end

---@param self msx.c.Unit
---@param parser msx.c.Parser
---@param name string
---@param owner string?
---@param declared msx.c.Declared
local function declare(self, parser, name, owner, declared)
  local key = owner and owner .. "." .. name or name
  self.declared[key] = self.declared[key] or {}
  table.insert(self.declared[key], declared)
  branches.define(parser.names.objects, name, declared)
end

---@param self msx.c.Unit
---@param parser msx.c.Parser
---@param owner string? The function that the declaration is in.
function read_declaration(self, parser, owner)
  local branch, first = parser.branch_at[parser.at], parser.at
  local base, shared_words = declarator.any_specifiers(parser)
  if parser.list[parser.at - 1] == "}" then -- the doubts about a struct or an enum are in its type
    first = parser.at
  end
  repeat
    local words = { const = shared_words.const, __at = shared_words.__at }
    local ctype, name = declarator.parse(parser, base, words)
    local reason = declarator.why_doubtful(parser, first, branch or { group = {} })
    ctype = reason and types.unknown(reason) or ctype
    local has_value, has_body = parser:accept("="), name ~= nil and not owner and parser:peek() == "{"
    ctype = has_value and read_initialiser(parser, ctype) or ctype
    if not has_body and not END_OF_INITIALISER[parser:peek()] then
      parser:fail("';'")
    elseif name and shared_words.typedef then
      branches.define(parser.names.typedefs, name, { type = ctype, branch = branch })
    elseif name and (not owner or shared_words.static) then
      declare(self, parser, name, owner, { type = ctype, branch = branch, is_static = shared_words.static ~= nil,
        is_defined = has_value or has_body or not (shared_words.extern or ctype.kind == "function"),
        is_in_rom = words.const ~= nil and not words.__at })
    end
    if has_body then
      return read_body(self, parser, name)
    end
  until parser:take() == ";"
end

--- Moves past a declaration that could not be read.
---@param parser msx.c.Parser
local function skip_declaration(parser)
  if not tokens.is_name(parser:peek()) then
    parser:take()
    return
  end
  parser:skip_to(END_OF_HEAD)
  if parser:peek() == "{" then
    parser:skip_brackets()
  else
    parser:take()
  end
end

--- The possible values of an enum constant or a macro. Fails if the name has a value that is not known.
---@param name string
---@return msx.c.Operand[]
function Unit:values_of(name)
  local macro, reason = self.macros:find(name)
  if reason or (macro and not macro.parameters) then
    local parser = declarator.parser(self.macros:expand({ name }), self.names)
    local node = expression.parse(parser, declarator.type_name)
    if parser:peek() then
      parser:fail("the end of a number")
    end
    return { evaluate.value(declarator.constant_scope(self.names), node) }
  end
  local values = { declarator.find_constant(self.names, name) }
  for _, definitions in ipairs(not values[1] and self.local_constants[name] or {}) do
    values[#values + 1] = declarator.find_constant({ constants = { [name] = definitions } }, name)
  end
  return values
end

local unit = {}

---@param file msx.c.File
---@param includer msx.c.Includer
---@return msx.c.Unit
function unit.read(file, includer)
  local text = preprocess.run(file, includer)
  local self = setmetatable({ names = declarator.new_names(), macros = text.macros, declared = {},
    local_constants = {}, missing = text.missing }, Unit)
  local parser = declarator.parser(text.list, self.names, text.branch_at)
  while parser:peek() do
    local first = parser.at
    if not pcall(read_declaration, self, parser) then
      parser.at, parser.names = first, self.names
      skip_declaration(parser)
    end
  end
  return self
end

return unit
