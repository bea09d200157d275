--- A machine's methods for memory and VRAM.

local address = require "msx.address"
local check = require "msx.check"
local note_read = require("msx.reads").note
local unpack_view = require("msx.view").unpack

local LAST_VRAM_ADDRESS = 0x1FFFF

---@param value integer
---@return string
local function as_byte(value)
  return string.char(check.integer(value, "a byte", -0x80, 0xFF) & 0xFF)
end

---@param self msx.Machine
---@param at msx.Address
---@param length integer
---@param view msx.View?
---@return string
local function read(self, at, length, view)
  local session = self._session
  if view == nil then
    return session:read(address.resolve(session, at, 0xFFFF), length)
  end
  return session:read(address.resolve(session, at, 0xFFFF), length, unpack_view(view))
end

---@class msx.Machine
local Machine = {}

---@param name string
---@return integer address
---@return integer? bank
function Machine:symbol(name)
  local value, bank = self._session:resolve(check.string(name, "a symbol"))
  if bank then
    return value & 0xFFFF, bank
  end
  return value & 0xFFFF
end

---@param at msx.Address
---@param length integer
---@param view? msx.View
---@return string
function Machine:read(at, length, view)
  local bytes = read(self, at, check.integer(length, "the length", 0), view)
  return note_read(self, "read", at, view, bytes, self._session:mark())
end

--- Writes as the CPU would, so a mapper's register responds. It is an error to write to plain ROM.
---@param at msx.Address
---@param bytes string
---@param view? msx.View
function Machine:write(at, bytes, view)
  self._session:write(address.resolve(self._session, at, 0xFFFF), check.type(bytes, "string", "the bytes to write"),
    unpack_view(view))
end

---@param at msx.Address
---@param view? msx.View
---@return integer
function Machine:peek(at, view)
  local session = self._session
  if view ~= nil then
    return note_read(self, "peek", at, view, read(self, at, 1, view):byte(), session:mark())
  end
  local resolved = math.type(at) == "integer" and at & 0xFFFF == at and at or address.resolve(session, at, 0xFFFF)
  return note_read(self, "peek", at, nil, session:peek_and_mark(resolved))
end

---@param at msx.Address
---@param view? msx.View
---@return integer
function Machine:peek16(at, view)
  local value = string.unpack("<I2", read(self, at, 2, view))
  return note_read(self, "peek16", at, view, value, self._session:mark())
end

---@param at msx.Address
---@param value integer
---@param view? msx.View
function Machine:poke(at, value, view)
  Machine.write(self, at, as_byte(value), view)
end

---@param at msx.Address
---@param value integer
---@param view? msx.View
function Machine:poke16(at, value, view)
  Machine.write(self, at, string.pack("<I2", check.integer(value, "a word", -0x8000, 0xFFFF) & 0xFFFF), view)
end

--- Replays the past to find who last wrote there. It returns nil if nothing has since the script got the machine.
---@param at msx.Address|string An address, or a variable as for m:get.
---@param length? integer Default 1, or the size of the variable. It may be left out before a view.
---@param view? msx.View
---@return msx.Write?
function Machine:last_write(at, length, view)
  local writes, session = require "msx.writes", self._session
  if type(length) == "table" and view == nil then
    length, view = nil, length
  end
  if length == nil and view == nil then
    return writes.find(session, writes.target(session, at))
  end
  length = check.integer(length == nil and 1 or length, "m:last_write: the length", 1)
  return writes.find(session, writes.memory_target(session, at, length, view))
end

---@param at msx.Address
---@param length integer
---@return string
function Machine:vread(at, length)
  local session = self._session
  return session:vread(address.resolve(session, at, LAST_VRAM_ADDRESS), check.integer(length, "the length", 0))
end

---@param at msx.Address
---@param bytes string
function Machine:vwrite(at, bytes)
  local session = self._session
  session:vwrite(address.resolve(session, at, LAST_VRAM_ADDRESS), check.type(bytes, "string", "the bytes to write"))
end

---@param at msx.Address
---@return integer
function Machine:vpeek(at)
  return Machine.vread(self, at, 1):byte()
end

---@param at msx.Address
---@param value integer
function Machine:vpoke(at, value)
  Machine.vwrite(self, at, as_byte(value))
end

return Machine
