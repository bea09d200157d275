--- A machine's methods for the keyboard and the joysticks.

local check = require "msx.check"
local core = require "msx.core"
local wait = require "msx.wait"

-- The BIOS scans the keyboard every third frame, and the program may need one more to react.
local HOLD_FRAMES, RELEASE_FRAMES = 4, 4

--- A port, or one of the four sockets of a Ninja Tap in that port, such as "1-3".
---@alias msx.Joystick 1|2|string

---@class msx.Machine
local Machine = {}

--- Holds an input down, releases it even if the run fails, and runs until the program can have seen the release.
---@param session userdata
---@param frames integer?
---@param set fun(down: boolean)
local function tap(session, frames, set)
  if frames == nil then
    frames = HOLD_FRAMES
  end
  frames = check.integer(frames, "the number of frames to hold the input", 1)
  set(true)
  do
    local _ <close> = setmetatable({}, {
      __close = function()
        set(false)
      end,
    })
    session:run(frames)
  end
  session:run(RELEASE_FRAMES)
end

---@param key string Such as "space" or "shift+a".
function Machine:down(key)
  self._session:set_keys(check.string(key, "a key"), true)
end

---@param key string
function Machine:up(key)
  self._session:set_keys(check.string(key, "a key"), false)
end

---@param key string
---@param frames? integer How long to hold it. Default 4.
function Machine:press(key, frames)
  tap(self._session, frames, function(down)
    self._session:set_keys(check.string(key, "a key"), down)
  end)
end

--- Types each character once the program has read the one before.
---@param text string
---@param options? msx.WaitOptions The budget is for each character.
function Machine:type(text, options)
  self._session:type(check.string(text, "the text to type"), wait.only_budget(options, "m:type"))
  core.trace_typing(self._session, text)
end

---@param session userdata
---@param port msx.Joystick
---@param inputs string
---@param down boolean
local function set_joystick(session, port, inputs, down)
  local tap_port, socket = (type(port) == "string" and port or ""):match("^([12])%-([1-4])$")
  if socket and session:controller(tap_port) ~= "ninja-tap" then
    check.fail('joystick %s is on a Ninja Tap. Pass port%s = "ninja-tap" to msx.boot', port, tap_port)
  end
  local number = tap_port or check.integer(port, "the joystick port", 1, 2)
  check.string(inputs, "a joystick input")
  if socket then
    session:set_tapped_joystick(number, socket - 1, inputs, down)
  else
    session:set_joystick(number, inputs, down)
  end
end

---@param port msx.Joystick
---@param inputs string Of "up", "down", "left", "right", "a" and "b", such as "up+a".
---@param frames? integer How long to hold them. Default 4.
function Machine:joy(port, inputs, frames)
  tap(self._session, frames, function(down)
    set_joystick(self._session, port, inputs, down)
  end)
end

---@param port msx.Joystick
---@param inputs string
function Machine:joy_down(port, inputs)
  set_joystick(self._session, port, inputs, true)
end

---@param port msx.Joystick
---@param inputs string
function Machine:joy_up(port, inputs)
  set_joystick(self._session, port, inputs, false)
end

return Machine
