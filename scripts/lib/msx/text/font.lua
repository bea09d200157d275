--- Fonts that a test has taught. A font never changes, so no test can depend on what an earlier test taught.

local check = require "msx.check"
local core = require "msx.core"
local format = require "msx.format"
local picture = require "msx.picture"

local LARGEST_CELL = 32

--- Teaches its letters to the glyphs. If that fails, it returns the reason.
---@alias msx.Lesson fun(glyphs: userdata): string?

---@class msx.Font
---@field _lessons msx.Lesson[]
---@field _glyphs userdata

---@class msx.FontOptions
---@field cell? integer[] { width, height }. The picture is then a grid, with one character in each cell.
---@field region? msx.Rect The part of the picture to learn from.

local font = {}

local metatable = {
  __name = "msx.Font",
  __tostring = function()
    return "a font"
  end,
}

--- Returns nil and the reason if a lesson fails.
---@param lessons msx.Lesson[]
---@return msx.Font?
---@return string?
local function learn(lessons)
  local glyphs = core.new_font()
  for _, lesson in ipairs(lessons) do
    local problem = lesson(glyphs)
    if problem then
      return nil, problem
    end
  end
  return setmetatable({ _lessons = lessons, _glyphs = glyphs }, metatable)
end

---@type msx.Font?
local untaught

--- The font that has only the built-in shapes. It is kept, because making a font takes longer than a search.
---@return msx.Font
function font.untaught()
  untaught = untaught or learn {}
  return untaught
end

--- Makes one font of the value of a `font` option.
---@param fonts msx.Font|msx.Font[]
---@param owner string
---@return msx.Font
function font.join(fonts, owner)
  if getmetatable(fonts) == metatable then
    return fonts
  end
  local lessons = {}
  for _, part in pairs(type(fonts) == "table" and not getmetatable(fonts) and fonts or { fonts }) do
    if getmetatable(part) ~= metatable then
      check.fail("%s: font must be a result of msx.font or m:learn_font, or a list of those, not %s", owner,
        format.value(part))
    end
    table.move(part._lessons, 1, #part._lessons, #lessons + 1, lessons)
  end
  local joined, problem = learn(lessons)
  return joined or check.fail("%s: the fonts cannot be used together: %s", owner, problem)
end

---@param source msx.Picture
---@param phrase string
---@param region msx.Rect?
---@param owner string
---@return msx.Font
function font.from_phrase(source, phrase, region, owner)
  local mistake = core.phrase_problem(phrase)
  if mistake then
    check.fail("%s cannot learn %s: %s", owner, format.value(phrase), mistake)
  end
  local area = picture.rect(region or { 0, 0, source.width, source.height }, source, owner .. ": region")
  local learned, problem = learn { function(glyphs)
    return glyphs:learn_phrase(source._pixels, phrase, area.x, area.y, area.width, area.height)
  end }
  return learned or check.fail("%s cannot learn %s: %s%s", owner, format.value(phrase), problem,
    region and "" or ". Write it as { region = { x, y, width, height } }")
end

---@param sheet msx.Picture
---@param characters string
---@param cell table
---@return msx.Font
local function from_sheet(sheet, characters, cell)
  local width = check.integer(cell[1] or cell.width, "msx.font: the cell's width", 1, LARGEST_CELL)
  local height = check.integer(cell[2] or cell.height, "msx.font: the cell's height", 1, LARGEST_CELL)
  local learned, problem = learn { function(glyphs)
    return glyphs:learn_sheet(sheet._pixels, characters, width, height)
  end }
  return learned or check.fail("msx.font cannot learn the picture: %s", problem)
end

---@param source msx.Picture
---@param characters string
---@param options msx.FontOptions?
---@return msx.Font
function font.from_picture(source, characters, options)
  options = check.options(options, { cell = "table", region = "table" }, "msx.font")
  if type(source) ~= "table" or not rawget(source, "_pixels") then
    check.fail("msx.font takes a picture or the path of one, not %s", format.value(source))
  end
  check.string(characters, "msx.font: the text in the picture")
  if options.cell then
    return from_sheet(options.region and source:crop(options.region) or source, characters, options.cell)
  elseif characters:find("\n") then
    check.fail("msx.font: for a picture with several rows of characters, give their size, as in { cell = { 8, 8 } }")
  end
  return font.from_phrase(source, characters, options.region, "msx.font")
end

return font
