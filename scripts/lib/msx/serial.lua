--- A machine's methods for MSX-MIDI and RS-232C.

local check = require "msx.check"
local core = require "msx.core"
local midi = require "msx.midi"
local wait = require "msx.wait"

-- The program may need these frames to react to what it has read.
local FRAMES_TO_REACT = 2

---@param session userdata
---@param line "msx-midi"|"rs232"
---@param bytes string
---@param options msx.WaitOptions?
---@param owner string
local function send(session, line, bytes, options, owner)
  local budget = wait.only_budget(options, owner)
  session:send(line, check.type(bytes, "string", owner .. ": the bytes"))
  if budget == 0 then
    return
  end
  local function has_been_read()
    return session:send(line, "") == 0 -- sending nothing returns how many bytes are left
  end
  if not wait.for_condition(session, budget, has_been_read) then
    local left, is_on = session:send(line, "")
    wait.fail("the program had not read the last %d of the bytes after %d frames. %s", left, budget,
      is_on and "To wait longer, pass { frames = N }" or "The program has not switched on the 8251's receiver")
  end
  session:run(FRAMES_TO_REACT)
end

---@class msx.Machine
local Machine = {}

---@return string bytes What has been sent through MIDI OUT.
function Machine:midi()
  return (self._session:sent("msx-midi"))
end

---@return msx.MidiMessage[]
function Machine:midi_messages()
  return midi.parse(self._session:sent("msx-midi", true))
end

--- Saves the MIDI messages as a standard MIDI file.
---@param path string
function Machine:save_midi(path)
  core.write_file(check.string(path, "the path"), midi.file(self:midi_messages(), self:cycles()))
end

--- Sends bytes to MIDI IN, and runs until the program has read the last.
---@param bytes string
---@param options? msx.WaitOptions With 0 frames, it takes no time.
function Machine:send_midi(bytes, options)
  send(self._session, "msx-midi", bytes, options, "m:send_midi")
end

---@return string bytes What has been sent through RS-232C.
function Machine:serial()
  return (self._session:sent("rs232"))
end

--- Like send_midi, but for RS-232C.
---@param bytes string
---@param options? msx.WaitOptions
function Machine:send_serial(bytes, options)
  send(self._session, "rs232", bytes, options, "m:send_serial")
end

return Machine
