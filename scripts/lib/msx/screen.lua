--- A machine's methods for what is on its screen.

local check = require "msx.check"
local picture = require "msx.picture"
local sprites = require "msx.sprites"
local wait = require "msx.wait"

local STILL_FRAMES = 30

---@class msx.Machine
local Machine = {}

--- The last finished frame.
---@param options? { border: boolean? }
---@return msx.Picture
function Machine:screen(options)
  return picture.new(self._session:screen(check.options(options, { border = "boolean" }, "m:screen").border))
end

--- All 256 lines of a page of VRAM as it is now, in the present bitmap mode and palette.
---@param number integer From 0.
---@return msx.Picture
function Machine:page(number)
  local pixels, count = self._session:page(check.integer(number, "the page", 0))
  if count == 0 then
    check.fail("only SCREEN 5 and above have pages, but the mode is %s. Use m:screen or m:vread", self.vdp.mode)
  elseif count then
    check.fail("SCREEN %s has pages 0 to %d, not %d", self.vdp.screen, count - 1, number)
  end
  return picture.new(pixels)
end

---@return msx.Sprite[]
function Machine:sprites()
  return sprites(self._session)
end

--- Runs until the picture has not changed for `still` frames. The default is 30, or half of the budget if that is less.
---@param options? { frames: integer?, still: integer?, region: msx.Rect? }
function Machine:wait_stable(options)
  options = check.options(options, { frames = "number", still = "number", region = "table" }, "m:wait_stable")
  local budget = wait.budget(options, "m:wait_stable")
  local still = check.integer(options.still or math.max(1, math.min(STILL_FRAMES, budget // 2)), "still", 1)
  local last, same_for = nil, 0
  local function is_stable()
    local now = options.region and self:screen():crop(options.region) or self:screen()
    same_for = now == last and same_for + 1 or 0
    last = now
    return same_for >= still
  end
  if not wait.for_condition(self._session, budget, is_stable) then
    wait.fail("the picture did not stay the same for %d frames within %d frames. If a part of the picture "
    .. "is animated, pass { region = ... } to look at the rest", still, budget)
  end
end

return Machine
