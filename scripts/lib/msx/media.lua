--- A machine's methods for programs that end, and for its drives and its tape.

local check = require "msx.check"
local core = require "msx.core"
local format = require "msx.format"
local wait = require "msx.wait"

local STATES = { "ready", "full", "write-protected", "absent" }

--- The present contents of a drive. The program's writes go here, and never to the host's files.
---@class msx.Drive
---@field _session userdata
---@field _number integer
---@field _letter string
local Drive = {}

local metatable = { __name = "msx.Drive" }

---@param self msx.Drive
---@param path string
---@return string|string[]|nil
local function entry(self, path)
  return self._session:drive_entry(self._number, (check.string(path, "the path"):gsub("^%a:", "")))
end

---@param self msx.Drive
---@param what string
---@param path string
local function fail_missing(self, what, path)
  local near = entry(self, path:match("^(.*[/\\])") or "")
  local names = type(near) == "table" and near or entry(self, "") or {}
  check.fail("drive %s: has no %s %s. %s", self._letter, what, format.value(path),
    names[1] and "These names exist: " .. table.concat(names, ", ", 1, math.min(#names, 20))
      or "There are no files")
end

---@param path string From the root, with / or \, in any letter case.
---@return string bytes
function Drive:read(path)
  local found = entry(self, path)
  if type(found) ~= "string" then
    fail_missing(self, "file", path)
  end
  return found
end

---@param path string
---@return boolean
function Drive:has(path)
  return entry(self, path) ~= nil
end

---@param folder? string Default: the root.
---@return string[] names Sorted. A folder's name ends in "/".
function Drive:list(folder)
  local found = entry(self, folder or "")
  if type(found) ~= "table" then
    fail_missing(self, "folder", folder or "")
  end
  table.sort(found)
  return found
end

--- Saves the drive as a disk image.
---@param path string
function Drive:save(path)
  core.write_file(check.string(path, "the path"), self._session:drive_image(self._number))
end

---@param state "ready"|"full"|"write-protected"|"absent"
function Drive:set(state)
  for number, name in ipairs(STATES) do
    if name == state then
      return self._session:set_drive(self._number, number - 1)
    end
  end
  check.unknown("state of a drive", check.string(state, "the state"), STATES)
end

local members = check.methods(Drive, metatable, "drive")

---@param key any
---@return function
function metatable.__index(_, key)
  return members[key] or check.unknown("method of a drive", key, check.names(members))
end

---@class msx.Machine
local Machine = {}

---@param letter? "A"|"B"|"H" Default "A". "H" is the RAM disk, once the program has made one.
---@return msx.Drive
function Machine:drive(letter)
  letter = check.string(letter or "A", "the drive's letter"):upper():gsub(":$", "")
  local number = #letter == 1 and letter:byte() - ("A"):byte() or -1
  if not self._session:has_drive(number) then
    check.fail("the machine has no drive %s:. %s", letter,
      letter == "H" and "The program has made no RAM disk" or "Pass drive or drive2 to msx.boot")
  end
  return setmetatable({ _session = self._session, _number = number, _letter = letter }, metatable)
end

--- Takes the disk out of a drive, and puts another in. The drive is then ready.
--- A disk that is inserted again still has what the program wrote to it.
---@param path string A disk image or a folder.
---@param letter? "A"|"B" Default "A".
function Machine:insert_disk(path, letter)
  check.string(path, "the disk's path")
  if check.string(letter or "A", "the drive's letter"):upper():match("^H:?$") then
    check.fail("drive H: is the RAM disk, which cannot be changed. Use drive A: or B:")
  end
  self._session:insert_disk(self:drive(letter)._number, path)
end

local FRAMES_TO_START_BASIC = 60

--- Runs until the program has ended, and the screen shows all that it printed.
---@param options? msx.WaitOptions
---@return integer code The exit code. It is 0 unless the program gave another code, or DOS aborted the program.
function Machine:wait_exit(options)
  local session, budget = self._session, wait.only_budget(options, "m:wait_exit")
  local function can_exit()
    return (session:exit_code())
  end
  -- A compiled BASIC program in a cartridge can exit once it has started BASIC, which it does at once.
  local is_able = can_exit() or wait.for_condition(session, math.min(budget, FRAMES_TO_START_BASIC), can_exit)
  local code = select(2, session:exit_code())
  if not is_able then
    check.fail("only a program that DOS or a loader has started can exit. Use m:wait or m:run_to")
  elseif not code then
    code = wait.for_condition(session, budget, function()
      return select(2, session:exit_code())
    end)
    if not code then
      wait.fail("the program did not exit in %d frames. The CPU is at %s. %s", budget, session:describe(self.cpu.pc),
        session:awaits_key() and "The program waits for a key. Read the screen with m:text(), and answer with m:type"
          or "To wait longer, pass { frames = N }")
    end
    session:run(1)
  end
  return code
end

---@return string bytes What the program has written to tape, as a .cas file.
function Machine:tape()
  local bytes = self._session:recorded_tape()
  if not bytes then
    check.fail("the machine has no tape. Pass tape = true to msx.boot")
  end
  return bytes
end

---@param path string
function Machine:save_tape(path)
  core.write_file(check.string(path, "the path"), self:tape())
end

return Machine
