--- C prototypes, and where SDCC puts a function's arguments and its result on the Z80.

local check = require "msx.check"
local types = require "msx.c.types"
local values = require "msx.c.values"

---@class msx.c.Signature
---@field result msx.c.Type
---@field parameters msx.c.Type[]
---@field is_variadic boolean?

---@class msx.Parameter
---@field type msx.c.Type
---@field size integer
---@field registers string[]? The low word first; nil if it is on the stack.
---@field offset integer? On the stack, counted from just above the return address.

---@class msx.Prototype
---@field name string
---@field parameters msx.Parameter[]
---@field result msx.Parameter If it has no registers, the caller passes its address, at its offset.
---@field stack_size integer The offset of the first variadic argument.
---@field is_variadic boolean
---@field is_banked boolean
---@field callee_pops boolean

local BASIC_TYPES = { void = types.VOID, _Bool = types.BOOL, char = types.integer(1, false), short = types.INT,
  int = types.INT, long = types.integer(4, true), ["long long"] = types.integer(8, true), float = types.FLOAT,
  double = types.FLOAT }

-- The registers of a result or of the first argument, by its size. OLD is sdcccall(0), and NEW is sdcccall(1).
local OLD_RESULT = { [0] = {}, { "l" }, { "hl" }, [4] = { "hl", "de" } }
local NEW_RESULT = { [0] = {}, { "a" }, { "de" }, [4] = { "de", "hl" } }
local NEW_FIRST = { { "a" }, { "hl" }, [4] = { "de", "hl" } }
local WORD_SIZE = 2

local prototype = {}

--- What the trampoline of a __banked function puts on the stack: a bank, and a second return address.
prototype.TRAMPOLINE_SIZE = 3

---@param declaration string Such as "const unsigned char count".
---@return msx.c.Type
local function parse_type(declaration)
  if declaration:find("[*[]") then
    return types.pointer(types.VOID)
  end
  local base, sign
  for word in declaration:gmatch("[%w_]+") do
    if word == "signed" or word == "unsigned" then
      sign = word
    elseif base == "long" and word == "long" then
      base = "long long"
    elseif (BASIC_TYPES[word] or types.NAMED[word]) and not (base and (word == "int" or types.NAMED[word])) then
      base = word
    end
  end
  local ctype = BASIC_TYPES[base or (sign and "int")] or types.NAMED[base]
  if not ctype then
    check.fail("cannot pass '%s'. Use char, int, long, float, a <stdint.h> type or a pointer, or give only the "
      .. "function's name", declaration:match("^%s*(.-)%s*$"))
  end
  return sign and ctype.kind == "integer" and types.integer(ctype.size, sign == "signed") or ctype
end

---@param ctype msx.c.Type
---@param what string
---@return msx.Parameter
local function new_parameter(ctype, what)
  if ctype.kind == "struct" then
    check.fail("cannot pass %s, which is a struct. Use m:call, and set the registers yourself", what)
  elseif not ctype.size and ctype.kind ~= "void" then
    check.fail("the type of %s is not known: %s. Give m:c_function the prototype", what, ctype.reason)
  end
  return { type = ctype, size = ctype.size or 0 }
end

--- In the convention of SDCC 4.2 and later, up to two arguments are in registers.
---@param parameters msx.Parameter[]
local function assign_registers(parameters)
  local first, second = parameters[1], parameters[2]
  if first then
    first.registers = NEW_FIRST[first.size]
  end
  if second and first.size <= 2 and second.size == 2 then
    second.registers = { "de" }
  elseif second and first.size == 1 and second.size == 1 then
    second.registers = { "l" }
  end
end

--- __smallc pushes the first argument first, and pushes a byte as a word.
---@param declared msx.Prototype
---@param is_small_c boolean
local function assign_offsets(declared, is_small_c)
  local offset, parameters = declared.is_banked and prototype.TRAMPOLINE_SIZE or 0, declared.parameters
  if not declared.result.registers then
    declared.result.offset, offset = offset, offset + WORD_SIZE
  end
  for i = 1, #parameters do
    local parameter = parameters[is_small_c and #parameters + 1 - i or i]
    if not parameter.registers then
      parameter.offset, offset = offset, offset + math.max(parameter.size, is_small_c and WORD_SIZE or 0)
    end
  end
  declared.stack_size = offset
end

--- Whether the attributes decide where the arguments are, whatever the compiler's default is.
---@param attributes string
---@return boolean
function prototype.names_convention(attributes)
  return (attributes:find("sdcccall") or attributes:find("fastcall") or attributes:find("__smallc")
    or attributes:find("__banked")) ~= nil
end

---@param name string
---@param signature msx.c.Signature
---@param attributes string Such as "__z88dk_callee".
---@param default 0|1 The sdcccall of a function that names none.
---@return msx.Prototype
function prototype.new(name, signature, attributes, default)
  attributes = attributes:lower()
  local is_fastcall, is_small_c = attributes:find("fastcall"), attributes:find("__smallc") ~= nil
  local is_old = is_fastcall or is_small_c or (tonumber(attributes:match("sdcccall[%s(]*(%d)") or default)) == 0
  local declared = { name = name, parameters = {}, result = new_parameter(signature.result, "the result of " .. name),
    is_variadic = signature.is_variadic or false, is_banked = attributes:find("__banked") ~= nil }
  for i, ctype in ipairs(signature.parameters) do
    declared.parameters[i] = new_parameter(ctype, ("argument %d of %s"):format(i, name))
  end
  local first, result = declared.parameters[1], declared.result
  result.registers = (is_old and OLD_RESULT or NEW_RESULT)[result.size]
  local has_registers = not (is_old or declared.is_variadic or declared.is_banked)
  if is_fastcall and first then
    first.registers = OLD_RESULT[first.size]
  elseif has_registers then
    assign_registers(declared.parameters)
  end
  assign_offsets(declared, is_small_c)
  local is_of_floats = result.type.kind == "float" and first ~= nil and first.type.kind == "float"
  declared.callee_pops = not declared.is_variadic
    and (attributes:find("callee") ~= nil or (has_registers and (result.size <= 2 or is_of_floats)))
  return declared
end

---@param text string Such as "int add(char a, const char *b) __sdcccall(0)".
---@return msx.Prototype
function prototype.parse(text)
  local result, name, list, attributes = text:match("^(.-[%s*])([%a_][%w_.]*)%s*(%b())(.*)$")
  if not name then
    check.fail("'%s' is not a C prototype. Write a prototype as \"int add(char a, int b)\"", text)
  end
  local signature = { parameters = {}, result = parse_type(result) }
  for declaration in list:sub(2, -2):gsub("%b()", "*"):gmatch("[^,]*[^,%s]") do
    signature.is_variadic = declaration:find("...", 1, true) ~= nil
    local ctype = not signature.is_variadic and parse_type(declaration)
    if ctype and ctype.size then
      table.insert(signature.parameters, ctype)
    end
  end
  return prototype.new(name, signature, attributes, 1)
end

--- Interprets the bytes as a value of the parameter's type.
---@param parameter msx.Parameter
---@param bytes string
---@return number|boolean
function prototype.value(parameter, bytes)
  return values.decode(bytes, parameter.type)
end

---@param parameter msx.Parameter
---@param registers table<string, integer>
---@return number|boolean
function prototype.read(parameter, registers)
  local low, high = table.unpack(parameter.registers)
  return prototype.value(parameter, string.pack("<I2I2", registers[low], high and registers[high] or 0))
end

---@param parameter msx.Parameter
---@param registers table<string, integer>
---@param value integer
function prototype.write(parameter, registers, value)
  for i, name in ipairs(parameter.registers) do
    registers[name] = value >> 16 * (i - 1) & (parameter.size == 1 and 0xFF or 0xFFFF)
  end
end

return prototype
