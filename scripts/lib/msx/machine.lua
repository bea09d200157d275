--- A machine, put together from the files that each hold some of its methods.

local actions = require "msx.actions"
local check = require "msx.check"
local chips = require "msx.chips"
local sharing = require "msx.sharing"

---@class msx.Machine
---@field machine string Its name, such as "msx1".
---@field cpu table<string, integer> The Z80's registers, to read and to set.
---@field vdp msx.Vdp
---@field psg msx.Psg
---@field opll msx.Opll
---@field scc { channels: msx.SccChannel[] }
---@field y8950 msx.Y8950
---@field turbo { cpu: "z80"|"r800", hz: integer, dram: boolean, paused: boolean }
---@field lamps { caps: boolean, kana: boolean, pause: boolean?, turbo: boolean? } A turbo R has the last two.
---@field cassette { motor: boolean }
---@field rtc { clock: string, cmos: string }
---@field _session userdata
---@field _hooks table<integer, msx.Hook>
---@field _restores integer How often it has been restored or power-cycled.
---@field _charmap table<integer, string>?
---@field _font msx.Font|false
---@field _warnings table<string, true> Those that have been printed.

local metatable = { __name = "msx.Machine" }
local members = {}

-- These modules are loaded in this order, and only until the wanted method is found. That makes a run start sooner.
local unloaded = { "time", "memory", "input", "text.methods", "screen", "state", "golden", "hooks", "sound",
  "controllers", "code", "budget", "media", "serial", "variables" }

---@param key any
---@return function?
local function find_method(key)
  while not members[key] and unloaded[1] do
    for name, method in next, check.methods(actions.noted(require("msx." .. unloaded[1])), metatable, "m") do
      members[name] = method
    end
    table.remove(unloaded, 1)
  end
  return members[key]
end

---@param self msx.Machine
---@param key any
---@return any
function metatable.__index(self, key)
  sharing.note_use(self, key)
  if chips[key] then
    return chips[key](self._session)
  elseif key == "_charmap" or find_method(key) then
    return members[key]
  end
  local names = check.names(members)
  table.move(check.names(chips), 1, #check.names(chips), #names + 1, names)
  check.unknown("method or field of a machine", key, names)
end

---@param self msx.Machine
---@return string
function metatable.__tostring(self)
  return ("%s at frame %d"):format(self.machine, self:frame())
end

local machine = {}

---@param session userdata
---@param charmap table<integer, string>?
---@param font msx.Font?
---@return msx.Machine
function machine.new(session, charmap, font)
  local m = { _session = session, _hooks = {}, _restores = 0, _charmap = charmap, _font = font or false,
    _warnings = {} }
  setmetatable(m, metatable)
  sharing.note_boot(m)
  actions.note_boot(session)
  return m
end

return machine
