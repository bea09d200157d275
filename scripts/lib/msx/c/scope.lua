--- Evaluates a test's C expressions with the names of the program and the memory of a machine.

local check = require "msx.check"
local evaluate = require "msx.c.evaluate"
local expression = require "msx.c.expression"
local program = require "msx.c.program"
local tokens = require "msx.c.tokens"
local types = require "msx.c.types"
local values = require "msx.c.values"

--- The named object that an address was derived from. It tells which bank is meant.
---@alias msx.c.Origin msx.c.Entry

---@alias msx.c.Load { object: msx.c.Operand, text: string, value: number }

---@class msx.c.MachineScope: msx.c.Scope
---@field session userdata
---@field program msx.c.Program
---@field loaded msx.c.Load[] The objects whose values the expressions have used so far.
local Scope = {}
Scope.__index = Scope

local CARTRIDGE_START, MEMORY_SIZE, SMALLEST_BANK = 0x4000, 0x10000, 0x2000
local MOST_PARSED = 1000
local TYPE_WORDS = " void char short int long signed unsigned float double _Bool const volatile "
local TAG_WORDS = " struct union enum "
local BUILT_IN = { NULL = 0, ["false"] = 0, ["true"] = 1 }

--- Which memory holds part of an object. Nil means what the CPU sees now.
---@param origin msx.c.Origin?
---@param address integer
---@return msx.View?
function Scope:view(origin, address)
  local slot, bank_size
  if origin then
    slot, bank_size = self.session:cartridge_at(origin.address)
  end
  if not slot or not self.session:cartridge_at(address) or not self.program:is_in_rom(self.session, origin) then
    return nil
  elseif bank_size == 0 or (not origin.bank and address < CARTRIDGE_START) then
    return { slot = slot }
  elseif origin.bank then
    return { slot = slot, bank = origin.bank + address // bank_size - origin.address // bank_size }
  end
  -- What has no bank is in the part of the ROM that is linked straight on from its start.
  return { slot = slot, bank = (address - CARTRIDGE_START) // bank_size }
end

---@param view msx.View?
---@return integer? slot
---@return integer? subslot
---@return integer? bank
function Scope.unpack_view(view)
  if not view then
    return nil
  end
  local slot, subslot = view.slot:match("(%d)%-?(%d?)")
  return tonumber(slot), tonumber(subslot), view.bank
end

---@param object msx.c.Operand
---@param size integer
---@return string
function Scope:read(object, size)
  local parts, address, after = {}, object.address, object.address + size
  if after > MEMORY_SIZE then
    check.fail("an object of %d bytes at %04Xh goes past the end of memory", size, address)
  end
  while address < after do
    local view = self:view(object.origin, address)
    local stop = view and math.min(after, (address // SMALLEST_BANK + 1) * SMALLEST_BANK) or after
    parts[#parts + 1], address = self.session:read(address, stop - address, Scope.unpack_view(view)), stop
  end
  return table.concat(parts)
end

--- A pointer in ROM is taken to point into the same ROM, and into its own bank if its target is in that bank's range.
---@param object msx.c.Operand
---@return msx.c.Operand
function Scope:load_object(object)
  local ctype, origin = object.type, object.origin
  local value = values.number(ctype, self:read(object, ctype.size), 0)
  local view = ctype.kind == "pointer" and self:view(origin, object.address)
  if view and view.bank then
    local _, bank_size = self.session:cartridge_at(origin.address)
    view = value // bank_size == object.address // bank_size
  end
  return { type = ctype, value = value, origin = view and origin or nil, is_loaded = true }
end

---@param entry msx.c.Entry
---@return msx.c.Operand
function Scope:object(entry)
  return { type = self.program:type_of(self.session, entry), address = entry.address, origin = entry }
end

---@param name string
---@return msx.c.Operand
function Scope:plain_name(name)
  local session, names = self.session, self.program
  local entry = names:find(name) or names:find_linked(session, name, "_" .. name)
    or (name:find("^_") and names:find(name:sub(2)))
  if entry then
    return self:object(entry)
  elseif BUILT_IN[name] then
    return { type = name == "NULL" and types.pointer(types.VOID) or types.INT, value = BUILT_IN[name] }
  end
  local constant = names:constant(session, name)
  entry = not constant and names:find_linked(session, name, name)
  if entry then
    return { address = entry.address, origin = entry,
      type = types.unknown("it is a symbol of assembly. Use m:peek or m:peek16") }
  end
  return constant or names:fail_unknown(session, name)
end

--- "cave.count" is a static of cave.c or of the function cave, unless it is a member of a variable with that name.
---@param node msx.c.Node
---@return msx.c.Operand?
function Scope:qualified_name(node)
  local first, rest = node.text:match("^([%w_]+)%.([%w_.#]+)$")
  if not first then
    return nil
  end
  for _, entry in ipairs(self.program.cdb.entries[first] or {}) do
    local ctype = self.program:type_of(self.session, entry)
    ctype = ctype.kind == "pointer" and ctype.target or ctype
    if ctype.kind == "struct" and types.member(ctype, rest:match("^[%w_]*")) then
      return nil
    end
  end
  local entry = self.program:find(node.text)
  if entry then
    return self:object(entry)
  elseif rest ~= node.name or not self.program:has_scope(first) then
    return nil
  end
  return self.program:member_of_scope(self.session, first, node.name)
end

--- Types are looked for only where a cast is likely, since that needs the source.
---@param cursor msx.c.Cursor
---@return msx.c.Type?
function Scope:read_type(cursor)
  local word, following = cursor:peek() or "", cursor:peek(1)
  local is_tag = TAG_WORDS:find(" " .. word .. " ", 1, true)
  local is_known = TYPE_WORDS:find(" " .. word .. " ", 1, true) or types.NAMED[word]
  local may_be_typedef = tokens.is_name(word) and (following == ")" or following == "*")
  if self.program.cdb.entries[word] or not (is_tag or is_known or may_be_typedef) then
    return nil
  end
  local declarator = require "msx.c.declarator"
  local names = not is_known and self.program:names_with_type(self.session, is_tag and following or word)
  local parser = declarator.parser(cursor.list, names or declarator.new_names())
  parser.at = cursor.at
  local ctype = declarator.type_name(parser)
  cursor.at = parser.at
  return ctype
end

--- The forms of other debuggers, "cave.c:count" and "dig::count", mean the same as the form with a dot.
---@param text string
---@return msx.c.Node
function Scope:parse(text)
  local known = self.program
  if not known.parsed or known.parsed_count == MOST_PARSED then
    known.parsed, known.parsed_count = {}, 0
  end
  if not known.parsed[text] then
    local plain = text:gsub("%.c::?%f[%a_]", "."):gsub("([%w_])::", "%1.")
    local is_read, node = pcall(expression.parse_all, tokens.split(plain), function(cursor)
      return self:read_type(cursor)
    end)
    if not is_read then
      check.fail("cannot read the C expression '%s': %s", text, node)
    end
    known.parsed[text], known.parsed_count = node, known.parsed_count + 1
  end
  return known.parsed[text]
end

---@param text string
---@return msx.c.Operand
function Scope:operand(text)
  return evaluate.operand(self, self:parse(text))
end

--- The number that an expression stands for. An array, a function or a symbol of assembly stands for its address.
---@param text string
---@return number
function Scope:number(text)
  local operand = self:operand(text)
  if operand.address and operand.type.kind == "unknown" and not self.program.cdb.entries[text] then
    return operand.origin and operand.origin.name == text and operand.address or evaluate.size_of(operand.type, text)
  end
  return evaluate.value(self, self:parse(text), operand).value
end

local scope = {}

--- Nil if the symbols have no types.
---@param session userdata
---@return msx.c.MachineScope?
function scope.of(session)
  local self = setmetatable({ session = session, program = program.of(session), loaded = {} }, Scope)
  function self.name(node)
    if node.kind == "name" then
      return self:plain_name(node.name)
    end
    return self:qualified_name(node)
  end
  function self.load(object, text)
    local operand = self:load_object(object)
    self.loaded[#self.loaded + 1] = { object = object, text = text, value = operand.value }
    return operand
  end
  return self.program and self
end

return scope
