--- A machine's methods for calling the program's routines, and for replacing them.

local address = require "msx.address"
local check = require "msx.check"
local format = require "msx.format"
local hook = require "msx.hook"
local prototype = require "msx.prototype"
local routine = require "msx.routine"
local types = require "msx.c.types"
local values = require "msx.c.values"

local FLAGS, call = routine.FLAGS, routine.call
local MOST_BUFFER_BYTES = 4096
local GUARD = ("\xA5\x5A\xC3\x3C"):rep(8) -- follows each buffer, to detect an overflow
local INT = { size = 2, type = types.pointer(types.VOID) } -- a variadic argument, which may be an int or a pointer
local TRAMPOLINE = "___sdcc_bcall_ehl" -- calls the function at HL in bank E

--- A register's value may be negative, or a symbol; `carry` and `zero` are booleans.
---@param session userdata
---@param given table
---@return table<string, integer>
local function register_values(session, given)
  local numbers = {}
  for name, value in pairs(given) do
    if not FLAGS[name] then
      local _, most = session:get_register(tostring(name))
      if type(value) == "string" then
        value = address.resolve(session, value, 0xFFFF)
      end
      local least = most >= 0xFF and -(most + 1) // 2 or 0
      value = check.integer(value, name, least, most)
      numbers[name] = value < 0 and value & most or value
    end
  end
  for name, bit in next, FLAGS do
    if given[name] ~= nil then
      local f = numbers.f or (numbers.af and numbers.af & 0xFF) or session:get_register("f")
      if check.type(given[name], "boolean", name) then
        numbers.f = f | bit
      else
        numbers.f = f & ~bit
      end
    end
  end
  return numbers
end

---@param options msx.CallOptions?
---@param owner string
---@return msx.CallOptions
local function call_options(options, owner)
  return check.options(options, { frames = "number", interrupts = "boolean" }, owner)
end

--- The bits of an argument or a result. As in C, an integer may be given as signed or as unsigned.
---@param session userdata
---@param parameter msx.Parameter
---@param value any
---@param what string
---@return integer
local function c_value(session, parameter, value, what)
  local is_pointer, bits = parameter.type.kind == "pointer", 8 * parameter.size
  if type(value) == "string" and is_pointer and value ~= "NULL" then
    local is_address, found = pcall(address.resolve, session, value, 0xFFFF)
    if not is_address then
      check.fail("%s: %s\nA string names an address. To pass a text, write { bytes = %s }", what, found,
        format.value(value .. "\0"))
    end
    return found
  elseif type(value) == "string" then
    local scope = require("msx.c.scope").of(session)
    value = scope and scope:number(value) or value
  elseif type(value) == "boolean" then
    value = value and 1 or 0
  end
  if parameter.type.kind == "float" or bits == 64 then
    return values.bits(parameter.type, value, what)
  end
  return check.integer(value, what, -(1 << bits - 1), (1 << bits) - 1)
end

--- Puts a value's bytes into a list of the stack's bytes.
---@param stack integer[]
---@param offset integer
---@param size integer
---@param value integer
local function put(stack, offset, size, value)
  for i = 1, size do
    stack[offset + i] = value >> 8 * (i - 1) & 0xFF
  end
end

--- Buffers lie on the stack, above the arguments. A result that is too large for registers lies just below them.
---@param session userdata
---@param declared msx.Prototype
---@param arguments table
---@return table<string, integer> registers
---@return string stack
local function lay_out(session, declared, arguments)
  local registers, buffers, sp = {}, "", session:get_register("sp")
  local pushed = { ("\0"):rep(declared.stack_size):byte(1, -1) }
  for i = 1, arguments.n do
    local parameter, value = declared.parameters[i] or INT, arguments[i]
    local what = ("argument %d of %s"):format(i, declared.name)
    if type(value) == "table" and parameter.type.kind == "pointer" then
      if value.bytes == nil then
        check.fail('%s must be an address or { bytes = "..." }. To pass a struct, fill a variable with m:set, '
          .. 'and pass its address, as in "&players[1]"', what)
      end
      buffers = check.type(value.bytes, "string", what .. ": bytes") .. GUARD .. buffers
      if #buffers > MOST_BUFFER_BYTES then
        check.fail("%s: buffers are put on the stack, so they may have at most %d bytes in all. "
          .. "Put a larger buffer in free RAM with m:write", what, MOST_BUFFER_BYTES)
      end
      value = sp - #buffers & 0xFFFF
    end
    value = c_value(session, parameter, value, what)
    if parameter.registers then
      prototype.write(parameter, registers, value)
    else
      put(pushed, parameter.offset or #pushed, parameter.size, value)
    end
  end
  if declared.result.offset then
    buffers = ("\0"):rep(declared.result.size) .. buffers
    put(pushed, declared.result.offset, INT.size, sp - #buffers)
  end
  return registers, string.char(table.unpack(pushed)) .. buffers
end

--- A __banked function is called through the program's trampoline, which may keep a record of the selected bank.
---@param session userdata
---@param declared msx.Prototype
---@param registers table<string, integer>
---@param stack string
---@param options msx.CallOptions
---@return msx.CallResult
---@return string stack
local function call_c(session, declared, registers, stack, options)
  local bank = declared.is_banked and session:find_symbol("b_" .. declared.name:match("[^.]*$"))
  if not bank or next(registers) or not session:find_symbol(TRAMPOLINE) then
    return call(session, declared.name, registers, stack, options)
  end
  registers = { e = bank & 0xFF, hl = address.resolve(session, declared.name, 0xFFFF) }
  local result, stack_after = call(session, TRAMPOLINE, registers, stack:sub(prototype.TRAMPOLINE_SIZE + 1), options)
  return result, stack:sub(1, prototype.TRAMPOLINE_SIZE) .. stack_after
end

---@param self msx.Machine
---@param text string A prototype, or a function's name.
---@return msx.Prototype
local function find_prototype(self, text)
  if text:find("[(%s]") then
    return prototype.parse(text)
  end
  local scope = require("msx.c.scope").of(self._session)
  if not scope then
    check.fail("'%s' is not a C prototype, and the symbols have no types. %s. Or write a prototype, as in "
      .. '"int %s(char a, int b)"', text, require("msx.c.program").HOW_TO_GET_TYPES, text)
  end
  return require("msx.c.functions").prototype(scope, text)
end

---@param arguments table
---@param stack string
local function read_buffers_back(arguments, stack)
  local last = #stack
  for i = 1, arguments.n do
    if type(arguments[i]) == "table" then
      local guard = last - #GUARD
      last = guard - #arguments[i].bytes
      arguments[i].bytes = stack:sub(last + 1, guard)
      if stack:sub(guard + 1, guard + #GUARD) ~= GUARD then
        check.fail("the function wrote past the end of argument %d, a buffer of %d bytes", i, guard - last)
      end
    end
  end
end

--- Does what a RET would do, in no time, and removes `popped` more bytes from the stack.
---@param self msx.Machine
---@param popped integer
local function leave(self, popped)
  local cpu = self.cpu
  cpu.pc, cpu.sp = self:peek16(cpu.sp), cpu.sp + 2 + popped & 0xFFFF
end

---@param self msx.Machine
---@param declared msx.Prototype
---@param action function
local function run_c_replacement(self, declared, action)
  local cpu, arguments = self.cpu, {}
  for i, parameter in ipairs(declared.parameters) do
    if parameter.registers then
      arguments[i] = prototype.read(parameter, cpu)
    else
      arguments[i] = prototype.value(parameter, self:read(cpu.sp + 2 + parameter.offset, parameter.size))
    end
  end
  local result, place = action(table.unpack(arguments)), declared.result
  if place.size > 0 then
    result = c_value(self._session, place, result, "the result for " .. declared.name)
  end
  if place.offset then
    self:write(self:peek16(cpu.sp + 2 + place.offset), string.pack("<i8", result))
  elseif place.size > 0 then
    prototype.write(place, cpu, result)
  end
  leave(self, declared.callee_pops and not declared.is_banked and declared.stack_size or 0)
end

---@param self msx.Machine
---@param action function
local function run_replacement(self, action)
  local registers = action(self.cpu) or {}
  if type(registers) ~= "table" then
    check.fail("a replacement must return nothing, or registers as in { a = 1 }. This one returned %s. "
      .. 'To return a value of C, give m:replace the prototype, as in "uint8_t roll(void)"', format.value(registers))
  end
  for name, value in pairs(register_values(self._session, registers)) do
    self.cpu[name] = value
  end
  leave(self, 0)
end

---@class msx.Machine
local Machine = {}

--- Runs a routine until it returns, and then restores the CPU's registers.
---@param where msx.Address
---@param registers? table<string, integer|string|boolean>
---@param options? msx.CallOptions
---@return msx.CallResult
function Machine:call(where, registers, options)
  local session, given = self._session, {}
  options = call_options(options, "m:call")
  options = { frames = options.frames, interrupts = options.interrupts }
  for name, value in pairs(check.type(registers or {}, "table", "m:call: the registers")) do
    if name == "frames" or name == "interrupts" then -- these options may be among the registers
      options[name] = value
    else
      given[name] = value
    end
  end
  address.check_is_code(session, where, "m:call")
  address.resolve(session, where, 0xFFFF)
  return (call(session, where, register_values(session, given), "", call_options(options, "m:call")))
end

--- Returns a Lua function that calls a C function, and returns its value and an msx.CallResult.
--- For a pointer it takes an address, or { bytes = "..." }, which then holds what the function left there.
---@param declaration string Its name; or its prototype, such as "int add(char a, int b) __sdcccall(0)".
---@param options? msx.CallOptions
---@return fun(...): (number|boolean)?, msx.CallResult
function Machine:c_function(declaration, options)
  local session, declared = self._session, find_prototype(self, check.string(declaration, "the prototype"))
  options = call_options(options, "m:c_function")
  session:resolve(declared.name)
  return function(...)
    local arguments, wanted = table.pack(...), #declared.parameters
    if arguments.n < wanted or (arguments.n > wanted and not declared.is_variadic) then
      check.fail("%s takes %d argument%s, not %d", declared.name, wanted, wanted == 1 and "" or "s", arguments.n)
    end
    local registers, stack = lay_out(session, declared, arguments)
    local result, stack_after = call_c(session, declared, registers, stack, options)
    read_buffers_back(arguments, stack_after)
    if declared.result.size == 0 then
      return nil, result
    elseif declared.result.offset then
      local pushed = declared.stack_size + (arguments.n - wanted) * INT.size
      return prototype.value(declared.result, stack_after:sub(pushed + 1)), result
    end
    return prototype.read(declared.result, result), result
  end
end

--- Runs `action` in place of a routine or a BIOS call. It gets m.cpu, and may return registers to set.
--- With a C prototype for `where`, it gets the arguments and returns the value.
---@param where msx.Address
---@param action? function
---@return msx.Hook
function Machine:replace(where, action)
  action = check.type(action or function() end, "function", "the replacement")
  address.check_is_code(self._session, where, "m:replace")
  local declared = type(where) == "string" and where:find("[%w_]%s*%(") and prototype.parse(where)
  return hook.add(self, "replace", declared and declared.name or where, 0xFFFF, function()
    if declared then
      run_c_replacement(self, declared, action)
    else
      run_replacement(self, action)
    end
  end)
end

---@param at msx.Address
---@param count? integer How many instructions. Default 1.
---@return string lines
---@return integer next The address after them.
function Machine:disassemble(at, count)
  local lines = {}
  address.check_is_code(self._session, at, "m:disassemble")
  at = address.resolve(self._session, at, 0xFFFF)
  for i = 1, check.integer(count or 1, "the count", 1, 0x10000) do
    local text, length = self._session:disassemble(at)
    lines[i], at = text, at + length & 0xFFFF
  end
  return table.concat(lines, "\n"), at
end

---@param at msx.Address
---@return string location Such as "4014h (main+4, game.c:12)".
function Machine:describe(at)
  address.resolve(self._session, at, 0xFFFF)
  return self._session:describe(at)
end

return Machine
