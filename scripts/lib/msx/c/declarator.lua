--- Parses the types in declarations of C: specifiers, structs, enums and declarators.

local branches = require "msx.c.branches"
local evaluate = require "msx.c.evaluate"
local expression = require "msx.c.expression"
local layout = require "msx.c.layout"
local tokens = require "msx.c.tokens"
local types = require "msx.c.types"

--- What a declaration can refer to. Each list has the definitions of one name.
---@class msx.c.Names
---@field typedefs table<string, { type: msx.c.Type }[]>
---@field tags table<string, { type: msx.c.Type }[]>
---@field constants table<string, { operand: msx.c.Operand?, reason: string? }[]>
---@field objects table<string, msx.c.Declared[]>

--- A cursor that also knows the names, and the branch of each token.
---@class msx.c.Parser: msx.c.Cursor
---@field names msx.c.Names
---@field branch_at table<integer, msx.c.Branch>

local declarator = {}

---@param words string
---@return table<string, true>
local function set_of(words)
  local set = {}
  for word in words:gmatch("%S+") do
    set[word] = true
  end
  return set
end

local BASIC = set_of("void char short int long signed unsigned float double _Bool __sfr")
local QUALIFIERS = set_of("const volatile restrict static extern typedef inline register auto _Noreturn __at __banked")
local TAGGED = set_of("struct union enum")
local END_OF_ITEM, END_OF_FIELD = set_of(","), set_of(", ;")
local CONVENTIONS = set_of("__sdcccall __z88dk_fastcall __z88dk_callee __smallc __banked")
local OTHER_ATTRIBUTES = set_of("__nonbanked __naked __preserves_regs __critical __interrupt __reentrant")

---@param a { type: msx.c.Type }
---@param b { type: msx.c.Type }
---@return boolean
local function same_type(a, b)
  return types.same(a.type, b.type)
end

---@param a table
---@param b table
---@return boolean
local function same_constant(a, b)
  return a.operand ~= nil and b.operand ~= nil and a.operand.value == b.operand.value
end

--- Why the tokens from `first` up to the cursor may not all be compiled together, if that is so.
---@param parser msx.c.Parser
---@param first integer
---@param branch? msx.c.Branch The branch that is taken for granted. By default it is that of the first token.
---@return string? reason
function declarator.why_doubtful(parser, first, branch)
  local branch_at = parser.branch_at
  branch = branch or branch_at[first]
  for i = first, parser.at - 1 do
    if branch_at[i] ~= branch and not branches.contains(branch_at[i], branch) then
      return "it depends on " .. branch_at[i].reason
    end
  end
  return nil
end

--- Fails if the name is a constant whose value is not known.
---@param names msx.c.Names
---@param name string
---@param branch msx.c.Branch?
---@return msx.c.Operand?
function declarator.find_constant(names, name, branch)
  local constant, reason = branches.choose(names.constants[name], branch, same_constant)
  if reason then
    error("it depends on " .. reason, 0)
  elseif constant and constant.reason then
    error(constant.reason, 0)
  end
  return constant and constant.operand
end

--- A scope for constant expressions. It has the variables too, for sizeof.
---@param names msx.c.Names
---@param branch msx.c.Branch?
---@return msx.c.Scope
function declarator.constant_scope(names, branch)
  return { name = function(node)
    if node.kind ~= "name" then
      return nil
    end
    local constant = declarator.find_constant(names, node.name, branch)
    local object = branches.choose(names.objects[node.name], branch, same_type)
    if not constant and not object then
      error(("%s is not a constant that the source defines"):format(node.name), 0)
    end
    return constant or { type = object.type, address = 0 }
  end }
end

--- Reads an expression, up to a comma or a closing bracket.
---@param parser msx.c.Parser
---@param stops table<string, true>
---@return integer? value
---@return string? reason If there is no value.
function declarator.integer(parser, stops)
  local first = parser.at
  parser:skip_to(stops)
  local last = parser.at
  parser.at = first
  local is_known, result = pcall(function()
    local node = expression.parse(parser, declarator.type_name)
    local operand = evaluate.value(declarator.constant_scope(parser.names, parser.branch_at[first]), node)
    if parser.at ~= last or operand.type.kind == "float" or operand.type.kind == "pointer" then
      parser:fail("the end of an integer constant")
    end
    return operand.value
  end)
  parser.at = last
  if is_known then
    return result
  end
  return nil, result
end

---@param parser msx.c.Parser
---@param definitions table[]?
---@return msx.c.Type?
local function choose_type(parser, definitions)
  local definition, reason = branches.choose(definitions, parser.branch_at[parser.at - 1], same_type)
  return reason and types.unknown("it depends on " .. reason) or definition and definition.type
end

--- A constant with no value of its own is known only if it is known which constant comes before it.
---@param parser msx.c.Parser
---@return msx.c.Type
local function parse_enum_body(parser)
  local opening, least, most, type_reason = parser.at - 1, 0, 0, nil
  local value, reason, previous = -1, nil, opening
  while not parser:accept("}") do
    local first, name = parser.at, parser:peek()
    local is_name, branch = tokens.is_name(parser:take()), parser.branch_at[first]
    if is_name and parser:accept("=") then
      value, reason = declarator.integer(parser, END_OF_ITEM)
      previous = first
    elseif is_name and (parser:peek() == "," or parser:peek() == "}") then
      value = value and value + 1
    else
      value, reason = nil, tokens.why_unknown(name or parser:fail("'}'")) or ("cannot read the enum at " .. name)
      parser:skip_to(END_OF_ITEM)
    end
    reason = reason or declarator.why_doubtful(parser, previous, branch or { group = {} })
    if is_name then
      local ctype = value and types.wrap(types.INT, value) ~= value and layout.enum(value, value) or types.INT
      branches.define(parser.names.constants, name,
        { branch = branch, reason = reason, operand = not reason and { type = ctype, value = value } or nil })
    end
    least, most, type_reason = math.min(least, value or 0), math.max(most, value or 0), type_reason or reason
    previous = first
    parser:accept(",")
  end
  return type_reason and types.unknown(type_reason) or layout.enum(least, most)
end

---@param parser msx.c.Parser
---@return msx.c.Field[]
local function parse_fields(parser)
  local fields = {}
  while not parser:accept("}") do
    local base = declarator.specifiers(parser) or parser:fail("a type")
    repeat
      local field = {}
      field.type, field.name = declarator.parse(parser, base)
      if parser:accept(":") then
        local bits, reason = declarator.integer(parser, END_OF_FIELD)
        field.bits, field.type = bits, bits and field.type or types.unknown(reason)
      end
      fields[#fields + 1] = field
    until not parser:accept(",")
    parser:expect(";")
  end
  return fields
end

---@param parser msx.c.Parser
---@param struct msx.c.Type
---@param is_union boolean
local function parse_struct_body(parser, struct, is_union)
  local opening = parser.at - 1
  local is_read, fields = pcall(parse_fields, parser)
  parser.at = opening
  parser:skip_brackets()
  struct.reason = not is_read and fields or declarator.why_doubtful(parser, opening)
  if not struct.reason then
    layout.struct(struct, fields, is_union)
  end
end

---@param parser msx.c.Parser
---@return msx.c.Type
local function parse_tagged(parser)
  local branch, keyword = parser.branch_at[parser.at], parser:take()
  local tag = tokens.is_name(parser:peek()) and parser:take() or nil
  local ctype = tag and choose_type(parser, parser.names.tags[tag])
  local has_body = parser:accept("{")
  if ctype and not has_body then
    return ctype
  elseif keyword == "enum" then
    ctype = has_body and parse_enum_body(parser) or types.unknown(("the enum %s is not defined"):format(tag))
  elseif ctype and ctype.is_only_declared and not branch then
    ctype.is_only_declared = nil
  else
    ctype = { kind = "struct", members = {}, is_only_declared = not has_body,
      reason = ("the source does not define the %s %s"):format(keyword, tag) }
  end
  if tag then
    branches.define(parser.names.tags, tag, { type = ctype, branch = branch })
  end
  if has_body and keyword ~= "enum" then
    parse_struct_body(parser, ctype, keyword == "union")
  end
  return ctype
end

--- SDCC's char is unsigned, and so is a bit-field whose type does not say "signed".
---@param words table<string, integer> How often each was written.
---@return msx.c.Type
local function basic_type(words)
  if words.__sfr then
    return types.unknown("it is an I/O port, not memory. Use m:on_in or m:on_out")
  elseif words.void or words._Bool then
    return words.void and types.VOID or types.BOOL
  elseif words.float or words.double then
    return types.FLOAT
  end
  local ctype = types.integer(2 << math.min(words.long or 0, 2), not words.unsigned)
  if words.char then
    ctype = types.integer(1, words.signed ~= nil)
  end
  ctype.is_said_signed = words.signed ~= nil
  return ctype
end

---@param parser msx.c.Parser
---@param words table<string, integer> Gets the qualifiers.
local function take_qualifiers(parser, words)
  while QUALIFIERS[parser:peek()] do
    local word = parser:take()
    words[word] = 1
    if word == "__at" and parser:peek() == "(" then
      parser:skip_brackets()
    elseif word == "__at" then
      parser:take()
    end
  end
end

--- Reads what a declaration starts with, such as "static const unsigned char".
---@param parser msx.c.Parser
---@return msx.c.Type? base Nil if no type is next.
---@return table<string, integer> words
function declarator.specifiers(parser)
  local words, is_basic, base = {}, false, nil
  while true do
    take_qualifiers(parser, words)
    local token = parser:peek()
    if BASIC[token] then
      words[token], is_basic = (words[parser:take()] or 0) + 1, true
    elseif base or is_basic then
      return base or basic_type(words), words
    elseif TAGGED[token] then
      base = parse_tagged(parser)
    elseif parser.names.typedefs[token] or types.NAMED[token] then
      base = choose_type(parser, parser.names.typedefs[parser:take()]) or types.NAMED[token]
        or types.unknown(("the source does not define the type %s"):format(token))
    else
      return nil, words
    end
  end
end

--- Also takes a name that was never defined, as from a header that was not found, for a type.
---@param parser msx.c.Parser
---@return msx.c.Type base
---@return table<string, integer> words
function declarator.any_specifiers(parser)
  local base, words = declarator.specifiers(parser)
  if not base then
    if not tokens.is_name(parser:peek()) then
      parser:fail("a type")
    end
    base = types.unknown(("the source does not define the type %s"):format(parser:take()))
    take_qualifiers(parser, words)
  end
  return base, words
end

---@param parser msx.c.Parser
---@return string? attributes Those about calling. Nil if a word is not one of SDCC's, such as an unknown macro.
local function parse_attributes(parser)
  local conventions, is_known = {}, true
  while tokens.is_name(parser:peek()) or tokens.why_unknown(parser:peek()) do
    local first, word = parser.at, parser:take()
    if parser:peek() == "(" then
      parser:skip_brackets()
    end
    if CONVENTIONS[word] then
      conventions[#conventions + 1] = table.concat(parser.list, "", first, math.min(parser.at - 1, #parser.list))
    elseif not OTHER_ATTRIBUTES[word] then
      is_known = false
    end
  end
  return is_known and table.concat(conventions, " ") or nil
end

---@param parser msx.c.Parser
---@return msx.c.Type function With no result yet.
local function parse_parameters(parser)
  local ctype = { kind = "function", parameters = {} }
  while not parser:accept(")") do
    if parser:accept("...") then
      ctype.is_variadic = true
    else
      local parameter, name = declarator.parse(parser, (declarator.any_specifiers(parser)))
      if parameter.kind == "array" or parameter.kind == "function" then
        parameter = types.pointer(parameter.kind == "array" and parameter.target or parameter)
      end
      ctype.parameters[#ctype.parameters + 1] = parameter.kind ~= "void" and { name = name, type = parameter } or nil
    end
    if parser:peek() ~= ")" then
      parser:expect(",")
    end
  end
  ctype.attributes = parse_attributes(parser)
  return ctype
end

---@param parser msx.c.Parser
---@param base msx.c.Type
---@return msx.c.Type
local function parse_suffixes(parser, base)
  if parser:accept("(") then
    local ctype = parse_parameters(parser)
    ctype.target = base
    return ctype
  elseif not parser:accept("[") then
    return base
  end
  local count, reason
  if parser:peek() ~= "]" then
    count, reason = declarator.integer(parser, END_OF_ITEM)
  end
  parser:expect("]")
  return types.array(parse_suffixes(parser, base), count, reason)
end

--- Reads a declarator such as "*names[4]".
---@param parser msx.c.Parser
---@param base msx.c.Type
---@param words? table<string, integer> The qualifiers so far. They become those of the declared object itself.
---@return msx.c.Type
---@return string? name
function declarator.parse(parser, base, words)
  words = words or {}
  while parser:accept("*") do
    local is_banked = (base.attributes or ""):find("__banked")
    base, words.const = types.pointer(base), nil
    base.size = is_banked and base.size + 1 or base.size
    take_qualifiers(parser, words)
  end
  if parser:peek() ~= "(" or parser:peek(1) ~= "*" then
    local name = tokens.is_name(parser:peek()) and parser:take() or nil
    return parse_suffixes(parser, base), name
  end
  -- What follows the parentheses applies first.
  local inner = parser.at + 1
  parser:skip_brackets()
  base = parse_suffixes(parser, base)
  local after = parser.at
  parser.at = inner
  local ctype, name = declarator.parse(parser, base, words)
  parser.at = after
  return ctype, name
end

--- Reads the type in a cast or after sizeof, if one is next.
---@type msx.c.TypeReader
function declarator.type_name(parser)
  local base = declarator.specifiers(parser --[[@as msx.c.Parser]])
  return base and (declarator.parse(parser --[[@as msx.c.Parser]], base))
end

---@return msx.c.Names
function declarator.new_names()
  return { typedefs = {}, tags = {}, constants = {}, objects = {} }
end

---@param list string[]
---@param names msx.c.Names
---@param branch_at? table<integer, msx.c.Branch>
---@return msx.c.Parser
function declarator.parser(list, names, branch_at)
  local parser = tokens.cursor(list) --[[@as msx.c.Parser]]
  parser.names, parser.branch_at = names, branch_at or {}
  return parser
end

return declarator
