--- A machine's methods for goldens of pictures, text and memory.

local address = require "msx.address"
local check = require "msx.check"
local core = require "msx.core"
local picture = require "msx.picture"
local text = require "msx.text"
local within = require "msx.within"

local BYTES_IN_A_ROW = 16
local LAST_ADDRESS, LAST_VRAM_ADDRESS = 0xFFFF, 0x1FFFF

---@param self msx.Machine
---@param name string
---@param per_machine boolean?
---@return string
local function golden_name(self, name, per_machine)
  return check.string(name, "the golden's name") .. (per_machine and "." .. self.machine or "")
end

---@class msx.ExpectOptions
---@field region? msx.Rect Only this part is compared, and kept as the golden.
---@field mask? msx.Rect|msx.Rect[] Parts of the screen to leave out.
---@field max_diff? integer How many pixels may differ.
---@field per_machine? boolean Keep a golden for each machine.
---@field within? integer Run up to this many frames, until it matches.
---@field sprites? boolean With false, the picture has no sprites.
---@field border? boolean
---@field file? string A PNG or a screen file to compare with, in place of a golden.

local SCREEN_OPTIONS = {
  region = "table",
  mask = "table",
  max_diff = "number",
  per_machine = "boolean",
  within = "number",
  sprites = "boolean",
  border = "boolean",
  file = "string",
}

--- Puts the pixels to compare in the request, with the region, and the masks in the region's coordinates.
---@param request table
---@param screen msx.Picture
---@param options msx.ExpectOptions
local function frame(request, screen, options)
  local region = picture.rect(options.region or { 0, 0, screen.width, screen.height }, screen, "region")
  local wanted, masks = options.mask or {}, {}
  local is_list = next(wanted) == nil or type(wanted[1]) == "table"
  for i, rect in ipairs(is_list and wanted or { wanted }) do
    masks[i] = picture.rect(rect, screen, "mask")
    masks[i].x, masks[i].y = masks[i].x - region.x, masks[i].y - region.y
  end
  request.pixels = (options.region and screen:crop(region) or screen)._pixels
  request.region, request.masks = options.region and region, masks
end

---@param options msx.ExpectOptions
---@return userdata? pixels
---@return string? path
local function load_expected(options)
  if options.file then
    local pixels, path = core.load_picture(options.file)
    if options.region then
      pixels = picture.new(pixels):crop(options.region)._pixels
    end
    return pixels, path
  end
end

--- A row begins with its offset, not its address, so that a test does not fail when its data moves.
---@param bytes string
---@return string
local function dump(bytes)
  local rows = {}
  for offset = 0, #bytes - 1, BYTES_IN_A_ROW do
    local row = bytes:sub(offset + 1, offset + BYTES_IN_A_ROW)
    rows[#rows + 1] = ("%05X:" .. (" %02X"):rep(#row) .. "\n"):format(offset, row:byte(1, -1))
  end
  return table.concat(rows)
end

---@param self msx.Machine
---@param request table
---@param read fun(): string, boolean Returns the text, and whether it is blank.
local function expect_text(self, request, read)
  local is_blank
  within.expect(self, request, {
    compare = core.compare_text,
    take = function()
      request.text, is_blank = read()
    end,
    summarise = function()
      return request.text, is_blank
    end,
    go_back = function(_, summary)
      request.text = summary
      return true
    end,
  })
end

---@class msx.Machine
local Machine = {}

--- Compares the last finished frame with a golden.
---@param name string
---@param options? msx.ExpectOptions
function Machine:expect_screen(name, options)
  options = check.options(options, SCREEN_OPTIONS, "m:expect_screen")
  name = check.string(name, "the golden's name"):gsub("%.png$", "")
  local request = {
    name = options.per_machine and name .. "." .. self.machine or name,
    max_diff = check.integer(options.max_diff or 0, "max_diff", 0),
    within = check.integer(options.within or 0, "within", 0),
    border = options.border,
    hides_sprites = options.sprites == false,
  }
  request.given, request.given_path = load_expected(options)
  local function take(frames_back)
    request.frames_back = frames_back
    local pixels = core.golden_screen(self._session, request)
    if pixels then
      frame(request, picture.new(pixels), options)
    else
      request.frames_back = nil
    end
    return pixels ~= nil
  end
  within.expect(self, request, {
    compare = core.compare_picture,
    take = take,
    summarise = function()
      return core.summarise_picture(request.pixels, request.masks)
    end,
    go_back = take,
  })
end

--- Compares the screen's text, or any other, with the golden `name`.txt.
---@param name string
---@param options? { text: string?, charmap: msx.Charmap?, per_machine: boolean?, within: integer? }
function Machine:expect_text(name, options)
  options = check.options(options, { text = "string", charmap = "any", per_machine = "boolean", within = "number" },
    "m:expect_text")
  if options.text and options.within then
    check.fail("m:expect_text: within waits for the text on the screen, so it cannot be used with the option text")
  end
  local request = {
    name = golden_name(self, name, options.per_machine),
    extension = "txt",
    within = check.integer(options.within or 0, "within", 0),
    origin = options.text and "script" or "screen",
    charmap = not options.text and (text.expand_charmap(options.charmap) or self._charmap),
  }
  expect_text(self, request, function()
    local lines = options.text or self:text { charmap = options.charmap }
    return lines:gsub("\0", "\\x00"):gsub("\n?$", "\n", 1), not lines:find("%S")
  end)
end

--- Compares memory, or VRAM, with the golden `name`.hex.
---@param name string
---@param at msx.Address
---@param length integer
---@param options? { vram: boolean?, slot: (integer|string)?, bank: integer?, per_machine: boolean?, within: integer? }
function Machine:expect_memory(name, at, length, options)
  options = check.options(options,
    { vram = "boolean", slot = "any", bank = "number", per_machine = "boolean", within = "number" }, "m:expect_memory")
  local slot, subslot = tostring(options.slot):match("^(%d)[-.]?(%d?)$")
  local request = {
    name = golden_name(self, name, options.per_machine),
    extension = "hex",
    within = check.integer(options.within or 0, "within", 0),
    origin = options.vram and "vram" or "memory",
    length = check.integer(length, "the length", 1),
    address = address.resolve(self._session, at, options.vram and LAST_VRAM_ADDRESS or LAST_ADDRESS),
    slot = tonumber(slot),
    subslot = tonumber(subslot),
    bank = options.bank,
  }
  expect_text(self, request, function()
    if options.vram then
      return dump(self:vread(at, length)), false
    end
    return dump(self:read(at, length, { slot = options.slot, bank = options.bank })), false
  end)
end

return Machine
