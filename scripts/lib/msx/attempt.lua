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

--- Takes the script's own position off the front of a message, and gives its line.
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

--- The lines of the user's files on the stack, if there is more than the one that is reported.
---@return string
local function callers()
  local places = {}
  for level = 3, 60 do
    local frame = debug.getinfo(level, "Sl")
    if frame and frame.source:sub(1, 1) == "@" and #places < MOST_CALLERS then
      places[#places + 1] = ("\n  at %s:%d"):format(frame.source:sub(2), frame.currentline)
    end
  end
  return #places > 1 and table.concat(places) or ""
end

---@param problem any
---@return msx.Outcome
local function describe(problem)
  if getmetatable(problem) == attempt.Skip then
    return { kind = "skipped", message = problem.reason, line = core.script_line() }
  end
  local message, line = attempt.split_position(type(problem) == "string" and problem or format.value(problem))
  message = message:gsub("\0", "\\x00")
  return { kind = "failed", message = message .. callers(), line = line or core.script_line() }
end

---@param problem any
---@return any
local function add_place(problem)
  local line = type(problem) == "string" and not select(2, attempt.split_position(problem)) and core.script_line()
  return line and line > 0 and attempt.script_name ~= "" and ("%s:%d: %s"):format(attempt.script_name, line, problem)
    or problem
end

--- For code whose error will be raised again from elsewhere: the script's line goes into the message.
---@param action function
---@param ... any
function attempt.call_keeping_place(action, ...)
  local ok, problem = xpcall(action, add_place, ...)
  if not ok then
    error(problem, 0)
  end
end

--- Gives nil and the function's first result, or else what went wrong.
---@param action function
---@param ... any
---@return msx.Outcome?
---@return any
function attempt.call(action, ...)
  local ok, result = xpcall(action, describe, ...)
  if ok then
    return nil, result
  end
  -- Out of memory, Lua does not call the handler.
  return type(result) == "table" and result or { kind = "failed", message = tostring(result), line = 0 }
end

return attempt
