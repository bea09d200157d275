--- Calls a script's code, and turns an error into a message and a line of the script.

local core = require "msx.core"
local format = require "msx.format"

---@class msx.Outcome
---@field kind "failed"|"skipped"
---@field message string?
---@field line integer

local MOST_CALLERS = 8

local attempt = {}

---@type string The script's name as Lua puts it before its messages.
attempt.script_name = ""

--- Raised by `pending` inside a test.
attempt.Skip = {}

--- Removes the "script:line: " that Lua puts before an error, and returns that line too.
---@param message string
---@return string
---@return integer?
function attempt.split_position(message)
  local name = attempt.script_name .. ":"
  local line, rest = message:match("^(%d+): (.*)$", #name + 1)
  if line and message:sub(1, #name) == name then
    return rest, math.tointeger(tonumber(line))
  end
  return message
end

--- The locations in the user's files that are on the stack. Empty if there is only one, which is reported anyway.
---@return string
local function callers()
  local locations = {}
  for level = 3, 60 do
    local frame = debug.getinfo(level, "Sl")
    if frame and frame.source:sub(1, 1) == "@" and #locations < MOST_CALLERS then
      locations[#locations + 1] = ("\n  at %s:%d"):format(frame.source:sub(2), frame.currentline)
    end
  end
  return #locations > 1 and table.concat(locations) or ""
end

---@param problem any
---@return msx.Outcome
local function describe(problem)
  if getmetatable(problem) == attempt.Skip then
    return { kind = "skipped", message = problem.reason, line = core.script_line() }
  end
  local message, line = attempt.split_position(type(problem) == "string" and problem or format.value(problem))
  message = message:gsub("\0", "\\x00") .. callers() .. require("msx.failure").investigate(problem)
  return { kind = "failed", message = message, line = line or core.script_line() }
end

---@param problem any
---@return any
local function add_position(problem)
  if type(problem) ~= "string" then
    return problem
  end
  local _, own_line = attempt.split_position(problem)
  local line = core.script_line()
  if not own_line and line > 0 and attempt.script_name ~= "" then
    problem = ("%s:%d: %s"):format(attempt.script_name, line, problem)
  end
  require("msx.failure").note_hook_error(problem)
  return problem
end

--- For code whose error will be raised again from another place. It puts the script's line into the message.
---@param action function
---@param ... any
function attempt.call_keeping_position(action, ...)
  local ok, problem = xpcall(action, add_position, ...)
  if not ok then
    error(problem, 0)
  end
end

--- Returns nil and the function's first result, or else the outcome of its error.
---@param action function
---@param ... any
---@return msx.Outcome?
---@return any
function attempt.call(action, ...)
  local ok, result = xpcall(action, describe, ...)
  if ok then
    return nil, result
  end
  if type(result) == "table" then
    return result
  end
  -- When Lua is out of memory, it does not call the handler.
  return { kind = "failed", message = tostring(result), line = 0 }
end

return attempt
