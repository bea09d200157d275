--- A search for one text in a machine's picture.

local check = require "msx.check"
local core = require "msx.core"
local font = require "msx.text.font"
local format = require "msx.format"
local picture = require "msx.picture"
local text = require "msx.text"

--- A wait may start in a screen mode that is smaller than its region, so a region is first checked against this.
local ANY_SCREEN = { width = 4096, height = 4096 }

--- In Unicode, a kana with a mark comes one or two places after the plain kana.
local MARKED_KANA = {
  { mark = "゛", distance = 1, kana = "がぎぐげござじずぜぞだぢづでどばびぶべぼ" },
  { mark = "゛", distance = 1, kana = "ガギグゲゴザジズゼゾダヂヅデドバビブベボ" },
  { mark = "゜", distance = 2, kana = "ぱぴぷぺぽパピプペポ" },
}

---@class msx.FindOptions
---@field region? msx.Rect Look only in this part of the screen.
---@field font? msx.Font|msx.Font[] It replaces the machine's font.
---@field charmap? msx.Charmap It replaces the machine's charmap.

---@class msx.TextSearch
---@field session userdata
---@field spellings userdata[] A search for each way to write the text.
local Search = {}
Search.__index = Search

local search = {}

--- Most fonts write the mark of a kana as a character of its own.
---@param phrase string
---@return string
local function with_separate_marks(phrase)
  return (phrase:gsub(utf8.charpattern, function(character)
    for _, group in ipairs(MARKED_KANA) do
      if group.kana:find(character, 1, true) then
        return utf8.char(utf8.codepoint(character) - group.distance) .. group.mark
      end
    end
  end))
end

--- The result should be closed, because it holds a picture.
---@param m msx.Machine
---@param wanted string
---@param options msx.FindOptions
---@param owner string
---@return msx.TextSearch
function search.new(m, wanted, options, owner)
  local problem = core.phrase_problem(wanted)
  if problem then
    check.fail("%s cannot look for %s: %s", owner, format.value(wanted), problem)
  end
  local whole = { 0, 0, ANY_SCREEN.width, ANY_SCREEN.height }
  local area = picture.rect(options.region or whole, ANY_SCREEN, owner .. ": region")
  local taught = options.font and font.join(options.font, owner) or m._font or font.untaught()
  local charmap = text.expand_charmap(options.charmap) or m._charmap
  local phrase = wanted:match("^ *(.-) *$")
  local separate = with_separate_marks(phrase)
  local spellings = {}
  for i, spelling in ipairs { phrase, separate ~= phrase and not core.phrase_problem(separate) and separate or nil } do
    spellings[i] = core.new_text_search(spelling, taught._glyphs, charmap, area.x, area.y, area.width, area.height)
  end
  return setmetatable({ session = m._session, spellings = spellings }, Search)
end

--- Looks at the last finished frame.
---@return integer? x
---@return integer? y
function Search:find()
  for _, spelling in ipairs(self.spellings) do
    local x, y = self.session:find_text(spelling)
    if x then
      return x, y
    end
  end
  return nil
end

--- The first frame that had the text, from `start` until now.
---@param start integer
---@return integer?
function Search:first_frame(start)
  for _, spelling in ipairs(self.spellings) do
    local frame = self.session:find_past_text(spelling, start)
    if frame then
      return frame
    end
  end
end

--- A character of the text that cannot be found until it is taught.
---@return string?
function Search:unknown_character()
  return (self.session:unknown_character(self.spellings[#self.spellings]))
end

function Search:__close()
  for _, spelling in ipairs(self.spellings) do
    spelling:close()
  end
end

return search
