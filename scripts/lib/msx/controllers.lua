--- A machine's methods for the controllers other than joysticks, and for the light pen.

local check = require "msx.check"
local wait = require "msx.wait"

---@alias msx.Controller "joystick"|"mouse"|"trackball"|"paddle"|"arkanoid"|"touchpad"|"ninja-tap"

-- The program may need these frames to react to what it has read.
local FRAMES_TO_REACT = 2
local LONGEST_MOVE = 32767

--- Returns the port's controller, which must be `wanted` or `other`.
---@param session userdata
---@param port 1|2
---@param wanted msx.Controller
---@param other? msx.Controller
---@return msx.Controller
local function plugged(session, port, wanted, other)
  local name = session:controller(check.integer(port, "the joystick port", 1, 2))
  if name ~= wanted and name ~= other then
    check.fail('port %d has no %s. The controller in that port is "%s". Pass port%d = "%s" to msx.boot',
      port, wanted, name, port, wanted)
  end
  return name
end

---@class msx.Machine
local Machine = {}

---@param port 1|2
---@param controller msx.Controller
function Machine:plug(port, controller)
  self._session:plug(check.integer(port, "the joystick port", 1, 2), check.string(controller, "a controller"))
end

--- Moves a mouse or a trackball to the right and down, and runs until the program has read all of that.
---@param port 1|2
---@param x integer
---@param y integer
---@param options? msx.WaitOptions With 0 frames, it takes no time.
function Machine:mouse(port, x, y, options)
  local session, budget = self._session, wait.only_budget(options, "m:mouse")
  local name = plugged(session, port, "mouse", "trackball")
  session:move(port, check.integer(x, "m:mouse: x", -LONGEST_MOVE, LONGEST_MOVE),
    check.integer(y, "m:mouse: y", -LONGEST_MOVE, LONGEST_MOVE))
  if budget == 0 then
    return
  end
  local function has_been_read()
    local _, is_moving = session:controller(port)
    return not is_moving
  end
  if not wait.for_condition(session, budget, has_been_read) then
    wait.fail("the program did not read all the movement of the %s in port %d in %d frames. "
      .. "Check the port, or pass {frames = N} to wait longer", name, port, budget)
  end
  session:run(FRAMES_TO_REACT)
end

--- Turns a paddle, or an Arkanoid controller. It takes no time.
---@param port 1|2
---@param position integer From 0 to 255; for an Arkanoid controller, from 55 to 325.
---@param number? integer Which of the port's six paddles. Default 1.
function Machine:paddle(port, position, number)
  local paddles, least, most = 6, 0, 255
  if plugged(self._session, port, "paddle", "arkanoid") == "arkanoid" then
    paddles, least, most = 1, 55, 325
  end
  self._session:set_position(port, check.integer(number or 1, "the paddle's number", 1, paddles) - 1,
    check.integer(position, "the paddle's position", least, most))
end

--- Puts the pen on a touchpad, or lifts the pen if there is no position. It takes no time.
---@param port 1|2
---@param x? integer From 0 to 255.
---@param y? integer
function Machine:touch(port, x, y)
  plugged(self._session, port, "touchpad")
  local x_y_down = { 0, 0, 0 }
  if x or y then
    x_y_down = { check.integer(x, "m:touch: x", 0, 255), check.integer(y, "m:touch: y", 0, 255), 1 }
  end
  for index, value in ipairs(x_y_down) do
    self._session:set_position(port, index - 1, value)
  end
end

--- Holds the light pen to the screen, or takes it away if there is no position. It takes no time.
---@param x? integer From 0 to 255.
---@param y? integer
---@param is_pressed? boolean Whether its button is pressed.
function Machine:light_pen(x, y, is_pressed)
  local touches = (x or y) ~= nil
  if not self._session:set_pen(touches and check.integer(x, "m:light_pen: x", 0, 255) or 0,
    touches and check.integer(y, "m:light_pen: y", 0, 255) or 0, touches,
    check.type(is_pressed or false, "boolean", "m:light_pen: the button")) then
    check.fail('this machine has no light pen. Pass extensions = { "light-pen" } to msx.boot')
  end
end

return Machine
