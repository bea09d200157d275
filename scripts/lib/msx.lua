--- The module that scripts require.

local check = require "msx.check"
local core = require "msx.core"
local machine = require "msx.machine"
local text = require "msx.text"

---@class msx.BootOptions
---@field media? string The program, relative to this script: a ROM, .com, .dsk, .cas, .bas, binary or screen file.
---@field basic? string The text of a BASIC program to run. With no program at all, the machine shows BASIC's prompt.
---@field machine? string "msx1", "msx2", "msx2+" or "turbor", each also with "-jp", "-br" or "-60hz".
---@field cbios? "0.28"|"0.29a" The version of C-BIOS. Default: "0.28".
---@field bios_mode? "corrected"|"stock" Whether the faults of C-BIOS are corrected. Default: "corrected".
---@field mapper? string
---@field symbols? string A symbol file. Default: the one named like the cartridge.
---@field start? "program"|"power-on"
---@field fail_on? "info"|"warning"|"error"|"fatal"|"never"
---@field rules? "usual"|"all" "all" adds the rules that slow the machine down.
---@field allow? (string|integer)[] The findings to ignore: rules, locations or "rule@location".
---@field charmap? msx.Charmap
---@field font? msx.Font|msx.Font[] What m:find_text has been taught.
---@field media2? string A cartridge for slot 2.
---@field mapper2? string
---@field sram? string A file with the first cartridge's SRAM or flash.
---@field clock? string Such as "2024-12-31 23:59:59".
---@field cmos? string The clock chip's 26 nibbles of memory, a byte each.
---@field printer? boolean
---@field extensions? ("fm-pac"|"scc"|"scc+"|"msx-audio"|"msx-midi"|"rs232"|"light-pen"|"panasonic-turbo")[]
---@field kanji? string A file with a Kanji ROM.
---@field port1? msx.Controller
---@field port2? msx.Controller
---@field keyboard? "international"|"japanese"|"uk"|"azerty"|"azerty-canon"|"russian"
---@field args? string|string[] The command line of an MSX-DOS program.
---@field dos? 1|2 Default: 1 on an MSX1, else 2.
---@field env? table<string, string> Environment items of MSX-DOS 2.
---@field drive? string|false A folder or a disk image for A:, or false for no drive. Default: the program's own folder.
---@field drive2? string The same for B:.
---@field run? string The file on the disk or the tape to start.
---@field tape? string|true A tape image, or a blank tape.

local BOOT_OPTIONS = {
  media = "string",
  basic = "string",
  machine = "string",
  cbios = "string",
  bios_mode = "string",
  mapper = "string",
  symbols = "string",
  start = "string",
  fail_on = "string",
  rules = "string",
  allow = "table",
  charmap = "any",
  font = "any",
  media2 = "string",
  mapper2 = "string",
  sram = "string",
  clock = "string",
  cmos = "string",
  printer = "boolean",
  extensions = "table",
  kanji = "string",
  port1 = "string",
  port2 = "string",
  keyboard = "string",
  args = "any",
  dos = "number",
  env = "table",
  drive = "any",
  drive2 = "string",
  run = "string",
  tape = "any",
}

--- A number as its text, or a string as it is.
---@param value any
---@param what string
---@return string
local function as_word(value, what)
  if math.type(value) then
    return tostring(value)
  end
  return check.string(value, what)
end

---@param allow (string|integer)[]
---@return string[]
local function allowances(allow)
  local entries = {}
  for key, entry in pairs(allow) do
    if math.type(key) ~= "integer" then
      check.fail('msx.boot: allow must be a list, such as { "di-halt" }')
    end
    entries[#entries + 1] = as_word(entry, "msx.boot: each item of allow")
  end
  return entries
end

---@param list string[]
local function check_extensions(list)
  for key, name in pairs(list) do
    if math.type(key) ~= "integer" or key > #list then
      check.fail('msx.boot: extensions must be a list, such as { "fm-pac" }')
    end
    check.string(name, "msx.boot: an extension")
  end
end

---@param args string|string[]|nil
---@return string?
local function command_line(args)
  if args == nil then
    return nil
  elseif type(args) ~= "table" then
    return check.string(args, "msx.boot: args")
  end
  local words = {}
  for i, word in ipairs(args) do
    words[i] = as_word(word, "msx.boot: each item of args")
  end
  return table.concat(words, " ")
end

---@param env table<string, string>
---@return string[]
local function environment(env)
  local items = {}
  for name, value in pairs(env) do
    if check.string(name, "msx.boot: each name in env"):find("=") then
      check.fail("msx.boot: a name in env cannot contain =")
    end
    items[#items + 1] = name .. "=" .. check.string(value, "msx.boot: each value in env")
  end
  table.sort(items)
  return items
end

---@class msx
local msx = {}

--- Starts a machine, and stops it at the program's first instruction or statement.
---@param options msx.BootOptions|string The options, or just the media.
---@return msx.Machine
function msx.boot(options)
  if type(options) == "string" then
    options = { media = options }
  end
  options = check.options(options, BOOT_OPTIONS, "msx.boot")
  if options.dos and options.dos ~= 1 and options.dos ~= 2 then
    check.fail("msx.boot: dos must be 1 or 2")
  end
  if options.drive then
    check.string(options.drive, "msx.boot: drive")
  end
  if options.tape and options.tape ~= true then
    check.string(options.tape, "msx.boot: tape")
  end
  if options.start and options.start ~= "program" and options.start ~= "power-on" then
    check.unknown("start", options.start, { "program", "power-on" })
  end
  if options.rules and options.rules ~= "usual" and options.rules ~= "all" then
    check.unknown("rules", options.rules, { "usual", "all" })
  end
  if options.cmos and (#options.cmos ~= 26 or options.cmos:find("[^\0-\15]")) then
    check.fail("msx.boot: cmos must be 26 bytes, each from 0 to 15")
  end
  check_extensions(options.extensions or {})
  local charmap = text.expand_charmap(options.charmap)
  local font = options.font and require("msx.text.font").join(options.font, "msx.boot")
  local derived = {
    from_power_on = options.start == "power-on",
    allow = allowances(options.allow or {}),
    extensions = options.extensions or {},
    args = command_line(options.args),
    environment = environment(options.env or {}),
  }
  local m = machine.new(core.boot(setmetatable(derived, { __index = options })), charmap, font)
  for port, controller in pairs { options.port1, options.port2 } do
    m:plug(port, controller)
  end
  return m
end

--- Loads a PNG, or a screen file (.SC2 to .S12) as an MSX2+ shows it.
---@param path string
---@return msx.Picture
function msx.picture(path)
  return require("msx.picture").new((core.load_picture(check.string(path, "msx.picture: the path"))))
end

--- Learns a font for m:find_text, from a picture of a phrase or of the whole font.
---@param source string|msx.Picture A picture, or the path of one.
---@param characters string What the picture shows.
---@param options? msx.FontOptions
---@return msx.Font
function msx.font(source, characters, options)
  return require("msx.text.font").from_picture(type(source) == "string" and msx.picture(source) or source, characters,
    options)
end

return check.strict(msx, "function of msx")
