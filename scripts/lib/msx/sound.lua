--- A machine's methods for sound, and the recordings that they give.

local check = require "msx.check"

--- In frames. A machine's past is certain to be kept for so long.
local LONGEST_SHIFT = 3000

--- A part of a recording. A string alone is the channel.
---@alias msx.SoundPart string|{ channel: string?, from: integer?, to: integer? }

---@class msx.Sound
---@field frames integer
---@field seconds number
---@field _recording userdata
local Sound = {}

local metatable = { __name = "msx.Sound" }

---@param self msx.Sound
---@param part msx.SoundPart?
---@param owner string
---@return string? channel, integer from, integer to
local function part_of(self, part, owner)
  part = type(part) == "string" and { channel = part } or part
  part = check.options(part --[[@as table]], { channel = "string", from = "number", to = "number" }, owner)
  local from = check.integer(part.from or 0, owner .. ": from", 0, self.frames - 1)
  return part.channel, from, check.integer(part.to or self.frames, owner .. ": to", from + 1, self.frames)
end

--- The root mean square of its samples, from 0 to 1.
---@param part? msx.SoundPart
---@return number
function Sound:level(part)
  return self._recording:level(part_of(self, part, "sound:level"))
end

--- Its greatest sample, from 0 to 1.
---@param part? msx.SoundPart
---@return number
function Sound:peak(part)
  return self._recording:peak(part_of(self, part, "sound:peak"))
end

--- The frequency of its strongest partial, in hertz. It is 0 for silence.
---@param part? msx.SoundPart
---@return number
function Sound:frequency(part)
  return self._recording:frequency(part_of(self, part, "sound:frequency"))
end

--- What each channel does, frame by frame, as in a golden.
---@return string
function Sound:log()
  return self._recording:log()
end

--- Writes a VGM file if the name ends in .vgm, and otherwise a WAV file.
---@param path string
---@param part? msx.SoundPart
function Sound:save(path, part)
  local is_vgm = check.string(path, "the path"):lower():find("%.vgm$") ~= nil
  local channel, from, to = part_of(self, part, "sound:save")
  if is_vgm and channel then
    check.fail("sound:save: a VGM file always has all channels. Save a single channel as WAV")
  end
  self._recording:save(channel, from, to, path, is_vgm)
end

metatable.__index = check.strict(check.methods(Sound, metatable, "sound"), "method or field of a sound")

---@class msx.Machine
local Machine = {}

--- Records the sound while `play` runs the machine.
---@param play fun(m: msx.Machine)|integer A function, or just a number of frames.
---@return msx.Sound
function Machine:record_sound(play)
  local session, sound = self._session, {}
  if type(play) ~= "function" then
    check.integer(play, "m:record_sound takes a function or a number of frames. The number", 1)
  end
  session:start_recording()
  do
    local _ <close> = setmetatable({}, {
      __close = function()
        sound._recording, sound.frames, sound.seconds = session:stop_recording()
      end,
    })
    if type(play) == "function" then
      play(self)
    else
      self:run(play)
    end
  end
  if sound.seconds == 0 then
    check.fail("nothing was recorded, because no time passed. Run the machine in the function, as in m:run(100)")
  end
  return setmetatable(sound, metatable)
end

--- Records, and compares what the channels did with the golden `name`.sound. The sound may start up to `within`
--- frames earlier or later.
---@param name string
---@param play fun(m: msx.Machine)|integer
---@param options? { per_machine: boolean?, within: integer? }
---@return msx.Sound
function Machine:expect_sound(name, play, options)
  options = check.options(options, { per_machine = "boolean", within = "number" }, "m:expect_sound")
  name = check.string(name, "the golden's name") .. (options.per_machine and "." .. self.machine or "")
  local within = check.integer(options.within or 0, "within", 0, LONGEST_SHIFT)
  local sound = self:record_sound(play)
  self._session:expect_sound(sound._recording, name, sound:log(), within)
  return sound
end

return Machine
