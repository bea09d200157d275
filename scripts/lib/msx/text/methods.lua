--- A machine's methods for the text on its screen. Most tests only read the name table, so the modules for sight are
--- loaded when they are needed.

local check = require "msx.check"
local format = require "msx.format"
local text = require "msx.text"
local wait = require "msx.wait"

---@class msx.WaitTextOptions: msx.FindOptions
---@field frames? integer How long to wait before failing. Default 600.
---@field sight? boolean Look at the picture, as m:find_text does. `region` and `font` need this.

local FIND_OPTIONS = { region = "table", font = "any", charmap = "any" }
local WAIT_OPTIONS = { region = "table", font = "any", charmap = "any", frames = "number", sight = "boolean" }

---@class msx.Machine
local Machine = {}

--- The name table as UTF-8: a line for each row, without trailing spaces. In a bitmap mode, use m:find_text.
---@param options? { charmap: msx.Charmap? }
---@return string
function Machine:text(options)
  local charmap = text.expand_charmap(check.options(options, { charmap = "any" }, "m:text").charmap)
  return text.trim(text.read(self._session, charmap or self._charmap))
end

---@param m msx.Machine
---@param region msx.Rect?
---@param owner string
local function check_region(m, region, owner)
  if region then
    require("msx.picture").rect(region, m:screen(), owner .. ": region")
  end
end

--- Where the last finished frame shows this text, in any font and screen mode. The result is the text's top left corner
--- in the pixels of m:screen(), or nil.
---@param wanted string Whole words, on one line.
---@param options? msx.FindOptions
---@return integer? x
---@return integer? y
function Machine:find_text(wanted, options)
  check.string(wanted, "the text to find")
  options = check.options(options, FIND_OPTIONS, "m:find_text")
  check_region(self, options.region, "m:find_text")
  local looking <close> = require("msx.text.search").new(self, wanted, options, "m:find_text")
  return looking:find()
end

---@param m msx.Machine
---@param wanted string
---@param options msx.WaitTextOptions
---@param budget integer
---@return integer x
---@return integer y
local function wait_by_sight(m, wanted, options, budget)
  local looking <close> = require("msx.text.search").new(m, wanted, options, "m:wait_text")
  local x, y
  local function is_seen()
    x, y = looking:find()
    return x
  end
  if not wait.for_condition(m._session, budget, is_seen) then
    check_region(m, options.region, "m:wait_text")
    wait.fail("the text %s could not be seen in %d frames. %s", format.value(wanted), budget,
      require("msx.text.absence").from_sight(m, wanted, options, looking))
  end
  return x, y
end

---@param m msx.Machine
---@param wanted string
---@param options msx.WaitTextOptions
---@param budget integer
local function wait_in_name_table(m, wanted, options, budget)
  local session = m._session
  local charmap, start = text.expand_charmap(options.charmap) or m._charmap, session:frame()
  local function is_shown()
    local rows = text.read(session, charmap)
    local found = rows:find(wanted, 1, true) or (wanted:find("\n") and text.trim(rows):find(wanted, 1, true))
    return found and session:vdp().enabled
  end
  if not wait.for_condition(session, budget, is_shown) then
    wait.fail("the text %s did not appear in %d frames. %s", format.value(wanted), budget,
      require("msx.text.absence").from_name_table(m, wanted, options, start))
  end
end

--- Runs until the display is on and the name table has this literal text. With `sight`, it runs until m:find_text finds
--- the text, and returns where that is.
---@param wanted string
---@param options? msx.WaitTextOptions
---@return integer? x
---@return integer? y
function Machine:wait_text(wanted, options)
  options = check.options(options, WAIT_OPTIONS, "m:wait_text")
  if check.string(wanted, "the text to wait for") == "" then
    check.fail("the text to wait for is empty")
  end
  local budget = wait.budget(options, "m:wait_text")
  if options.sight then
    return wait_by_sight(self, wanted, options, budget)
  elseif options.region or options.font then
    check.fail("m:wait_text: %s works only by sight. Add sight = true", options.region and "region" or "font")
  end
  wait_in_name_table(self, wanted, options, budget)
end

--- Learns the letters of a phrase that the last finished frame shows, and adds them to this machine's font.
---@param phrase string
---@param options? { region: msx.Rect? } The part of the screen that has the phrase.
---@return msx.Font font All that this machine has learned, for the `font` option of msx.boot.
function Machine:learn_font(phrase, options)
  local font, picture = require "msx.text.font", require "msx.picture"
  check.string(phrase, "the phrase to learn")
  options = check.options(options, { region = "table" }, "m:learn_font")
  local region = options.region
  local shown = picture.new(self._session:text_picture())
  if region then
    local screen = self:screen()
    local fields = shown.height // screen.height -- two in interlace
    region = picture.rect(region, screen, "m:learn_font: region")
    region.y, region.height = region.y * fields, region.height * fields
  end
  local learned = font.from_phrase(shown, phrase, region, "m:learn_font")
  if not self:find_text(phrase, { font = learned, region = options.region }) then
    check.fail("m:learn_font cannot learn %s: its letters do not stand out clearly. Try a region that holds only the "
      .. "letters, or teach the font from a picture with msx.font", format.value(phrase))
  end
  self._font = self._font and font.join({ self._font, learned }, "m:learn_font") or learned
  return self._font
end

return Machine
