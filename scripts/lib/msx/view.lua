--- Checks the option with which a script chooses a slot and a bank.

local check = require "msx.check"
local format = require "msx.format"

---@class msx.View Which memory to use, in place of the memory that the CPU sees now.
---@field slot? integer|string 0 to 3, or a slot and subslot such as "3-2".
---@field bank? integer A bank of a cartridge's ROM, or a segment of the RAM mapper.

---@param view msx.View?
---@return integer? slot
---@return integer? subslot
---@return integer? bank
local function unpack_view(view)
  if view == nil then
    return
  end
  check.options(view, { slot = "any", bank = "number" }, "a memory access")
  local slot, subslot = tostring(view.slot):match("^([0-3])[-.]([0-3])$")
  if type(view.slot) ~= "string" or not slot then
    slot = tostring(view.slot):match("^[0-3]$")
  end
  if view.slot ~= nil and not slot then
    check.fail('slot must be 0 to 3, or a slot and subslot such as "3-2", not %s', format.value(view.slot))
  end
  return tonumber(slot), tonumber(subslot), view.bank and check.integer(view.bank, "bank", 0, 0xFFFF)
end

return { unpack = unpack_view }
