--- The screen as text.

local check = require "msx.check"
local core = require "msx.core"

--- Maps a tile's number to its character. A longer string continues over the following tiles.
---@alias msx.Charmap table<integer, string>|"international"|"japanese"|"russian"

local text = { NO_CHARACTER = "·" }

--- Gives each tile an entry of its own.
---@param charmap msx.Charmap?
---@return table<integer, string>?
function text.expand_charmap(charmap)
  if not charmap then
    return nil
  elseif type(charmap) == "string" then
    return core.charset(charmap)
  end
  local by_tile = {}
  for first, characters in pairs(check.type(charmap, "table", "charmap")) do
    local tile = check.integer(first, "a tile in charmap", 0, 255)
    if not utf8.len(check.type(characters, "string", ("charmap[%d]"):format(tile))) then
      check.fail("charmap[%d] is not UTF-8. Save the script as UTF-8", tile)
    end
    for character in characters:gmatch(utf8.charpattern) do
      by_tile[tile], tile = character, tile + 1
    end
  end
  return by_tile
end

---@param tiles string
---@param characters string
---@param charmap table<integer, string>
---@return string
local function mapped_row(tiles, characters, charmap)
  local row = {}
  for character in characters:gmatch(utf8.charpattern) do
    row[#row + 1] = charmap[tiles:byte(#row + 1)] or character
  end
  return table.concat(row)
end

--- The rows at their full width, joined by newlines. Empty in a mode without characters.
---@param session userdata
---@param charmap table<integer, string>?
---@return string
function text.read(session, charmap)
  local tiles, rows = session:text_rows()
  if charmap then
    for row = 1, #rows do
      rows[row] = mapped_row(tiles[row], rows[row], charmap)
    end
  end
  return (table.concat(rows, "\n"):gsub("\0", text.NO_CHARACTER))
end

---@param rows string
---@return string
function text.trim(rows)
  return (rows:gsub(" +%f[\n\0]", ""))
end

return text
