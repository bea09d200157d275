--- Runs one routine of the program until it returns.

local check = require "msx.check"
local wait = require "msx.wait"

---@class msx.CallOptions: msx.WaitOptions
---@field interrupts? boolean Enable interrupts during the call.

---@class msx.CallResult: { [string]: integer } The registers as the routine left them.
---@field cycles integer Including its RET.
---@field stack integer The most bytes that it had on the stack, including its return address.
---@field changed string[] The registers whose values it changed.
---@field carry boolean
---@field zero boolean

local routine = {}

local REGISTERS = { "a", "f", "b", "c", "d", "e", "h", "l", "ix", "iy", "af2", "bc2", "de2", "hl2", "i" }

--- The bits in F.
routine.FLAGS = { carry = 0x01, zero = 0x40 }

---@param session userdata
---@param where msx.Address
---@param registers table<string, integer>
---@param stack string
---@param options msx.CallOptions
---@return msx.CallResult
---@return string stack
function routine.call(session, where, registers, stack, options)
  local before, result, cycles, depth, stack_after =
    session:call(where, registers, stack, options.interrupts, wait.budget(options, "m:call"))
  result.cycles, result.stack, result.changed = cycles, depth, {}
  for _, name in ipairs(REGISTERS) do
    if result[name] ~= before[name] then
      result.changed[#result.changed + 1] = name
    end
  end
  for name, bit in next, routine.FLAGS do
    result[name] = result.f & bit ~= 0
  end
  return check.strict(result, "field of a call's result"), stack_after
end

return routine
