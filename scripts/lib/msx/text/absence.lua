--- Explains why a wait did not get its text, and what to write instead.

local core = require "msx.core"
local format = require "msx.format"
local search = require "msx.text.search"
local text = require "msx.text"

local SPACE = (" "):byte()
local SHORTEST_SHIFTED_TEXT = 4 -- a shorter text would match by chance
local MOST_WORDS = 12

local HOW_TO_TEACH = [[
If the game does show this text, teach its font in one of these ways. Then pass { font = font } to msx.boot.
  font = m:learn_font(%s) -- while that text is on the screen
  font = msx.font("font.png", "ABC...", { cell = { 8, 8 } }) -- from a picture of the font]]

local absence = {}

--- Looks for `wanted` in a font that is in ASCII order but starts at another tile. Returns the tile of that font's
--- space, or nil.
---@param session userdata
---@param wanted string
---@return integer?
local function shifted_font(session, wanted)
  if #wanted < SHORTEST_SHIFTED_TEXT then
    return nil
  end
  local tiles = table.concat((session:text_rows()))
  for space = 0, 255 do
    local shifted = wanted:gsub(".", function(character)
      return string.char((character:byte() - SPACE + space) & 0xFF)
    end)
    if space ~= SPACE and tiles:find(shifted, 1, true) then
      return space
    end
  end
end

--- What the name table has.
---@param vdp msx.Vdp
---@param rows string
---@return string
local function describe_rows(vdp, rows)
  if rows == "" then
    return ("The screen is in the mode %s, which has no characters."):format(vdp.mode)
  end
  local lines = { vdp.enabled and "The screen reads:" or "The display is off. The name table reads:" }
  for row in text.trim(rows):gmatch("[^\n]+") do
    if row:gsub(text.NO_CHARACTER, ""):find("%S") then
      lines[#lines + 1] = "  | " .. row
    end
  end
  if #lines == 1 then
    return vdp.enabled and "The name table has no text." or "The display is off."
  end
  return table.concat(lines, "\n")
end

--- Whether most of the tiles are no characters, so that the rows would only hide the advice.
---@param rows string
---@return boolean
local function is_mostly_graphics(rows)
  local characters, graphics = rows:gsub(text.NO_CHARACTER, "")
  return graphics > #characters:gsub("%s", "")
end

--- How the name table could give the text, if it can.
---@param session userdata
---@param rows string
---@param wanted string
---@return string?
local function name_table_hint(session, rows, wanted)
  if rows:upper():find(wanted:upper(), 1, true) then
    return session:vdp().enabled and "The text is on the screen, but with different upper and lower case." or nil
  end
  local space = shifted_font(session, wanted)
  if space then
    local first = wanted:match("%w") or wanted:sub(1, 1)
    local tile = (first:byte() - SPACE + space) & 0xFF
    return ('The text is in a font that has "%s" at tile %d. '):format(first, tile)
      .. ('To read that font, pass charmap = { [%d] = "%s..." } to msx.boot.'):format(tile, first)
  end
end

--- The same wait by sight, as Lua code.
---@param wanted string
---@param options msx.WaitTextOptions
---@return string
local function wait_by_sight(wanted, options)
  local fields = { "sight = true" }
  if options.frames then
    fields[#fields + 1] = ("frames = %d"):format(options.frames)
  end
  if options.charmap then
    fields[#fields + 1] = "charmap = " .. format.value(options.charmap)
  end
  return ("m:wait_text(%s, { %s })"):format(format.value(wanted), table.concat(fields, ", "))
end

--- Explains the failure of a wait that read the name table.
---@param m msx.Machine
---@param wanted string
---@param options msx.WaitTextOptions
---@param start integer The frame in which the wait began.
---@return string
function absence.from_name_table(m, wanted, options, start)
  local session = m._session
  local rows = text.read(session, text.expand_charmap(options.charmap) or m._charmap)
  local lines = { describe_rows(session:vdp(), rows) }
  lines[#lines + 1] = name_table_hint(session, rows, wanted)
  if core.phrase_problem(wanted) then
    return table.concat(lines, "\n")
  end
  local looking <close> = search.new(m, wanted, options, "m:wait_text")
  local frame = looking:first_frame(start)
  if frame then
    if is_mostly_graphics(rows) then
      table.remove(lines, 1)
    end
    table.insert(lines, 1, ("But it could be seen in the picture in frame %d%s. To wait for that, write:\n  %s")
      :format(frame, looking:find() and "" or ", and it has gone since", wait_by_sight(wanted, options)))
  else
    lines[#lines + 1] = "msxtest could not see the text in the picture either. To wait by sight, pass { sight = true }."
    lines[#lines + 1] = HOW_TO_TEACH:format(format.value(wanted))
  end
  return table.concat(lines, "\n")
end

---@param m msx.Machine
---@param wanted string
---@param options msx.FindOptions
---@return boolean
local function can_see(m, wanted, options)
  local looking <close> = search.new(m, wanted, options, "m:wait_text")
  return looking:find() ~= nil
end

--- Says which words are missing, if the last frame has some of the words.
---@param m msx.Machine
---@param wanted string
---@param options msx.FindOptions
---@return string?
local function missing_words(m, wanted, options)
  local seen, missing = {}, {}
  for word in wanted:gmatch("[^ ]+") do
    if #seen + #missing < MOST_WORDS and not core.phrase_problem(word) then
      table.insert(can_see(m, word, options) and seen or missing, format.value(word))
    end
  end
  if seen[1] and missing[1] then
    return ("The last frame shows %s, but not %s."):format(table.concat(seen, ", "), table.concat(missing, ", "))
  end
end

--- Explains the failure of a wait by sight.
---@param m msx.Machine
---@param wanted string
---@param options msx.WaitTextOptions
---@param looking msx.TextSearch
---@return string
function absence.from_sight(m, wanted, options, looking)
  local x, y = m:find_text(wanted, { font = options.font, charmap = options.charmap })
  if x then
    return ("The text is at x = %d, y = %d, and the region does not contain all of it."):format(x, y)
  end
  local lines = {}
  local unknown = looking:unknown_character()
  if unknown then
    lines[#lines + 1] = ("msxtest does not know the shape of %s."):format(format.value(unknown))
  end
  if not m._session:vdp().enabled then
    lines[#lines + 1] = "The display is off."
  elseif m:text { charmap = options.charmap }:find(wanted, 1, true) then
    lines[#lines + 1] = "The name table has the text. It may be hidden, or be only a part of a longer word."
  end
  lines[#lines + 1] = missing_words(m, wanted, options)
  lines[#lines + 1] = HOW_TO_TEACH:format(format.value(wanted))
  return table.concat(lines, "\n")
end

return absence
