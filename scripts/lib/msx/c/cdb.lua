--- Reads the records of SDCC's .cdb and .adb files. A record that is malformed is ignored.
---
---     M:game                                       the module that the next records are from
---     S:G$score$0_0$0({2}SI:U),E,0,0               a variable: its scope, name, level, block, type and space
---     F:G$clamp$0_0$0({2}DF,SI:S),C,0,0,0,0,0      a function; its parameters are S records
---     T:Fgame$Point[({0}S:S$x$0_0$0({1}SC:U),Z,0,0)]   a struct, with the offset of each member
---     L:G$score$0_0$0:C000                         an address, with the bank above bit 15
---
--- The scope is G for a global, Fgame for a static of a file, and Lgame.main for a name inside a function.
--- SDCC 4.2 writes no S record for const data, and the linker copies only the L records of a library's modules.

local types = require "msx.c.types"

--- A variable or a function that has an address.
---@class msx.c.Entry
---@field name string
---@field key string Its scope and its name, and for a name in a function also its level and block.
---@field module string? Nil for a global.
---@field owner string? The function that it is in.
---@field address integer
---@field bank integer?
---@field block integer?
---@field linked integer? The address with the bank above it.

---@class msx.c.Record
---@field name string
---@field module string
---@field type_text string Such as "{4}DA2d,SI:S".
---@field space string
---@field level string
---@field block integer
---@field offset integer? On the stack.

---@class msx.c.Cdb
---@field modules string[]
---@field entries table<string, msx.c.Entry[]> By name.
---@field records table<string, msx.c.Record[]> By key.
---@field functions table<string, msx.c.Record> The F records, by key.
---@field function_keys string[]
---@field locals table<string, msx.c.Record[]> By scope.
---@field linked table<string, msx.c.Entry> By key.
---@field lines { linked: integer, depth: integer, block: integer }[]
---@field structs table<string, string|msx.c.Type> By module and tag. A struct is text until it is needed.
local Cdb = {}
Cdb.__index = Cdb

local DEEPEST_TYPE = 32
local INTEGER_SIZES = { SC = 1, SS = 2, SI = 2, SL = 4 }
local LONG_LONG_SIZE = 8
local PORT_SPACE = "I"
local MALFORMED = types.unknown("its record in the .cdb file is damaged. Build the program again")

---@param lists table<string, table[]>
---@param key string
---@param item table
local function append(lists, key, item)
  lists[key] = lists[key] or {}
  table.insert(lists[key], item)
end

---@return string
local function key_of(scope, name, level, block)
  if scope:sub(1, 1) == "L" then
    return ("%s$%s$%s$%s"):format(scope, name, level, block)
  end
  return scope .. "$" .. name
end

---@param self msx.c.Cdb
---@param text string
local function add_address(self, text)
  local scope, name, level, block, hex = text:match("^([GFLC][^$]*)%$([^$]+)%$([^$]*)%$([^:]*):(%x+)$")
  if not scope or #hex > 8 or name:find("^__str_") or name:find("^__xinit_") then
    return
  end
  local linked = tonumber(hex, 16)
  if scope == "C" then
    local depth, line_block = block:match("^(%d%d?)[_%d]*%$(%d+)$")
    self.lines[#self.lines + 1] = depth and { linked = linked, depth = tonumber(depth), block = tonumber(line_block) }
    return
  end
  local entry = { name = name, key = key_of(scope, name, level, block), address = linked & 0xFFFF,
    bank = linked > 0xFFFF and linked >> 16 or nil, module = scope:match("^[FL]([^.]+)"),
    owner = scope:match("^L.*%.(.*)"), block = tonumber(block), linked = linked }
  if not self.linked[entry.key] then
    self.linked[entry.key] = entry
    append(self.entries, name, entry)
  end
end

---@param self msx.c.Cdb
---@param kind "S"|"F"
---@param text string
---@param module string
local function add_symbol(self, kind, text, module)
  local scope, name, level, block, type_text, space, on_stack, offset =
    text:match("^([GFL][^$]*)%$([^$]+)%$([^$]*)%$(%d+)%(([^()]*)%),(%a),(%d),(%-?%d+)")
  if not scope then
    return
  end
  local key = key_of(scope, name, level, block)
  local record = { name = name, module = module, type_text = type_text, space = space, level = level,
    block = tonumber(block), offset = on_stack == "1" and math.tointeger(tonumber(offset)) or nil }
  if kind == "F" and not self.functions[key] then
    self.functions[key] = record
    table.insert(self.function_keys, key)
  end
  append(self.records, key, record)
  if scope:sub(1, 1) == "L" then
    append(self.locals, scope, record)
  end
end

--- Adds the records of a file.
---@param text string
function Cdb:add(text)
  local module = ""
  for line in text:gmatch("[^\r\n]+") do
    local kind, rest = line:match("^(%u):(.*)")
    if kind == "L" then
      add_address(self, rest)
    elseif kind == "S" or kind == "F" then
      add_symbol(self, kind, rest, module)
    elseif kind == "T" then
      local tag, members = rest:match("^F([^%[]*)%[(.*)%]$")
      self.structs[tag or ""] = members
    elseif kind == "M" then
      module = rest
      table.insert(self.modules, module)
    end
  end
end

local parse_type

--- SDCC does not say where a bit-field of type bool is. It follows the bit-field before it, if that has left room.
---@param offset integer
---@param previous msx.c.Member?
---@return msx.c.Type
local function bool_bit_field(offset, previous)
  local shift = 0
  if previous and previous.type.bits and previous.type.bits > 0 then
    shift = math.max(0, 8 * (previous.offset - offset) + previous.type.shift + previous.type.bits)
  end
  return { kind = "bool", size = 1, bits = 1, shift = shift % 8 }
end

---@param self msx.c.Cdb
---@param struct msx.c.Type
---@param text string
---@param module string
---@param depth integer
local function add_members(self, struct, text, module, depth)
  local size, previous = 0, nil
  for field in text:gmatch("%b()") do
    local offset, name, type_text = field:match("^%({(%d%d?%d?%d?%d?)}S:S%$([^$]+)%$[^(]*%(([^()]*)%)")
    if not offset then
      struct.reason = MALFORMED.reason
      return
    end
    local member = { name = name, offset = tonumber(offset) }
    if type_text == "{1}:U" then
      member.type = bool_bit_field(member.offset, previous)
    else
      member.type = parse_type(self, type_text, module, depth + 1)
    end
    size, previous = math.max(size, member.offset + (member.type.size or 0)), member
    if not name:find("^__%d+$") then -- a bit-field with no name
      table.insert(struct.members, member)
    end
  end
  struct.size = previous and size
  struct.reason = not previous and "the struct is only declared there, with no members" or nil
end

---@param self msx.c.Cdb
---@param tag string
---@param module string
---@param depth integer
---@return msx.c.Type
local function find_struct(self, tag, module, depth)
  local key = module .. "$" .. tag
  local text = self.structs[key]
  if text == "" then -- another module may know the members
    for _, other in ipairs(self.modules) do
      if (self.structs[other .. "$" .. tag] or "") ~= "" then
        return find_struct(self, tag, other, depth)
      end
    end
  end
  if type(text) == "string" then
    self.structs[key] = { kind = "struct", members = {} }
    add_members(self, self.structs[key], text, module, depth)
  end
  return self.structs[key] or types.unknown(("the .cdb file does not describe the struct %s"):format(tag))
end

--- A long long is written as an int, so only its size tells them apart.
---@param code string Such as "SI".
---@param signed boolean
---@param size integer? If the record gives it.
---@return msx.c.Type
local function parse_scalar(code, signed, size)
  local shift, bits = code:match("^SB(%d)%$(%d%d?)$")
  if shift and tonumber(shift) + tonumber(bits) <= 64 then
    shift, bits = tonumber(shift), tonumber(bits)
    return { kind = "integer", size = (shift + bits + 7) // 8, signed = signed, shift = shift, bits = bits }
  elseif INTEGER_SIZES[code] then
    local integer = types.integer(size == LONG_LONG_SIZE and size or INTEGER_SIZES[code], signed)
    integer.may_be_longer = code == "SI" and not size
    return integer
  end
  return ({ [""] = types.BOOL, SX = types.BOOL, SF = types.FLOAT, SV = types.VOID })[code] or MALFORMED
end

---@param self msx.c.Cdb
---@param chain string Such as "DA2d,DG,SC".
---@param signed boolean
---@param size integer?
---@param module string
---@param depth integer
---@return msx.c.Type
local function parse_chain(self, chain, signed, size, module, depth)
  local code, rest = chain:match("^(D[^,]*),(.*)")
  if depth > DEEPEST_TYPE then
    return MALFORMED
  elseif chain:find("^ST") then
    return find_struct(self, chain:sub(3), module, depth)
  elseif not code then
    return parse_scalar(chain, signed, size)
  end
  local count = math.tointeger(tonumber(code:match("^DA(%d+)") or ""))
  local element_size = count and size and count > 0 and size // count or nil
  local target = parse_chain(self, rest, signed, element_size, module, depth + 1)
  if count then
    return types.array(target, count)
  elseif code == "DF" then
    return { kind = "function", target = target }
  end
  local pointer = types.pointer(target)
  if size == 3 then -- to a __banked function, with its bank
    pointer.size = size
  end
  return pointer
end

---@param self msx.c.Cdb
---@param text string
---@param module string
---@param depth integer
---@return msx.c.Type
function parse_type(self, text, module, depth)
  local size, chain, sign = text:match("^{(%d+)}(.*):([SU])$")
  if not size then
    return MALFORMED
  end
  return parse_chain(self, chain, sign == "S", math.tointeger(tonumber(size)), module, depth)
end

---@param record msx.c.Record
---@return msx.c.Type
function Cdb:type_of_record(record)
  if record.space == PORT_SPACE then
    return types.unknown("it is an I/O port, not memory. Use m:on_in or m:on_out")
  end
  return parse_type(self, record.type_text, record.module, 0)
end

--- Each module that declares a global has a record of it. Some may lack the length of an array.
---@param key string
---@return msx.c.Type? # Nil also if the modules disagree.
function Cdb:type_of(key)
  local best
  for _, record in ipairs(self.records[key] or {}) do
    local ctype = self:type_of_record(record)
    if best and best.size and ctype.size and (best.size ~= ctype.size or best.kind ~= ctype.kind) then
      return nil
    end
    best = best and best.size and best or ctype
  end
  return best
end

--- The block of a function's body, which comes after the block of its parameters. The lines show it only roughly.
---@param entry msx.c.Entry
---@return integer lowest
---@return integer highest
function Cdb:body_block(entry)
  local after, first, lines = math.maxinteger, nil, {}
  for _, other in next, self.linked do
    after = other.linked > entry.linked and math.min(after, other.linked) or after
  end
  for _, line in ipairs(self.lines) do
    -- The last line of a __naked function has the address of the next function, and a lower block.
    if line.linked == entry.linked and (not first or line.block > first.block) then
      first = line
    elseif line.linked > entry.linked and line.linked < after then
      lines[#lines + 1] = line
    end
  end
  lines[#lines + 1] = first
  local lowest, highest = math.maxinteger, math.maxinteger
  for _, line in ipairs(lines) do
    -- Each level of nesting takes a number.
    lowest, highest = math.min(lowest, line.block - math.max(line.depth - 1, 0)), math.min(highest, line.block)
  end
  return lines[1] and lowest or 1, highest
end

local cdb = {}

--- Behind a pointer, the record of a long long is the same as that of an int. The source can tell them apart.
---@param ctype msx.c.Type
---@return boolean
function cdb.may_hide_long_long(ctype)
  while ctype.kind == "pointer" or ctype.kind == "array" do
    ctype = ctype.target
  end
  return ctype.may_be_longer or false
end

---@param text string
---@return msx.c.Cdb
function cdb.parse(text)
  local self = setmetatable({ modules = {}, entries = {}, linked = {}, records = {}, functions = {},
    function_keys = {}, locals = {}, lines = {}, structs = {} }, Cdb)
  self:add(text)
  return self
end

return cdb
