--- Looks into an error that ends a test: what it is about, and who wrote the values that caused it.

local core = require "msx.core"
local dataflow = require "msx.lua.dataflow"
local reads = require "msx.reads"
local tokens = require "msx.lua.tokens"
local wait = require "msx.wait"
local writes = require "msx.writes"

local failure = {}

local DEEPEST_LEVEL, MOST_FRAMES, MOST_READS_SHOWN, DEEPEST_TABLE = 60, 3, 3, 8

--- Above the function that raised an error are the message handler and this module's function.
local FIRST_LEVEL = 3

---@class msx.ErrorStack
---@field library table[] What debug.getinfo says of the functions between the error and the script's own code.
---@field values any[] The arguments of the assertion that failed.
---@field is_assertion boolean
---@field frame msx.Frame? The script's innermost function.

---@param level integer As the caller would pass it to debug.getlocal.
---@param action function
---@return table<string, any>
local function variables_at(level, action)
  local variables = {}
  for i = 1, debug.getinfo(action, "u").nups do
    local name, value = debug.getupvalue(action, i)
    variables[name] = value
  end
  for i = 1, math.maxinteger do
    local name, value = debug.getlocal(level + 1, i)
    if not name then
      return variables
    end
    variables[name] = value
  end
end

---@param level integer As the caller would pass it to debug.getlocal.
---@return any[] # The function's `...`.
local function extra_arguments_at(level)
  local values, count = {}, 0
  while debug.getlocal(level + 1, -count - 1) do
    count = count + 1
    values[count] = select(2, debug.getlocal(level + 1, -count))
  end
  return values
end

--- A frame reads its file only if that is needed.
local frame_metatable = {
  __index = function(frame, key)
    if key == "tokens" then
      frame.tokens = tokens.split(core.read_text(frame.source:sub(2)))
      return frame.tokens
    end
  end,
}

---@param first_level integer Of the function that raised the error, as the caller would count it.
---@return msx.ErrorStack
local function read_stack(first_level)
  local stack, frames = { library = {}, values = {}, is_assertion = false }, {}
  for level = first_level + 1, DEEPEST_LEVEL do
    local info = debug.getinfo(level, "Slnf")
    if not info or #frames == MOST_FRAMES then
      break
    elseif info.source:sub(1, 1) == "@" then
      frames[#frames + 1] = setmetatable({ source = info.source, line = info.currentline, name = info.name,
        first_line = info.linedefined, variables = variables_at(level, info.func) }, frame_metatable)
    elseif not frames[1] and info.what ~= "C" then
      stack.library[#stack.library + 1] = info
      if info.source == "=msx.assert" or info.source:find("^=luassert") then
        stack.is_assertion, stack.values = true, extra_arguments_at(level)
      end
    end
  end
  for i, frame in ipairs(frames) do
    frame.caller = frames[i + 1]
  end
  stack.frame = frames[1]
  return stack
end

-- The reads behind a failed assertion.

---@class msx.Check A call of assert, or the condition of an `if` that calls error.
---@field operands msx.Span[] Without the message.
---@field last integer Its last token.

---@param list msx.Token[]
---@param first integer The word `assert`, or an alias.
---@param alias_of string? The last word of the assertion for which the alias stands.
---@return msx.Check
local function read_assertion(list, first, alias_of)
  local last, start = tokens.operand_end(list, first), first
  for i = first + 1, last do
    if list[i].parent == list[first].parent and tokens.starts_arguments(list[i]) then
      start = i
    end
  end
  local name, arguments = alias_of or list[start - 1].text, start > first and tokens.arguments(list, start) or {}
  local compares = name:find("equal") or name:find("same") or name:find("near") or name:find("match")
  return { operands = { arguments[1], compares and arguments[2] or nil }, last = last }
end

---@param list msx.Token[]
---@param index integer The word `error`.
---@return msx.Check?
local function read_guard(list, index)
  local block = list[index].parent
  local condition = block and list[block].text == "if" and tokens.expressions(list, block + 1)[1]
  if condition and condition.last + 2 == index then
    return { operands = { condition }, last = index }
  end
end

--- Whether the literals among its operands are what the assertion got.
---@param list msx.Token[]
---@param candidate msx.Check
---@param values any[]
---@return boolean
local function agrees(list, candidate, values)
  for i, operand in ipairs(candidate.operands) do
    local is_literal, value = tokens.literal(list, operand)
    if is_literal and value ~= values[i] then
      return false
    end
  end
  return true
end

--- The checks on the failing line that may be the one that failed.
---@param stack msx.ErrorStack
---@return msx.Check[]
local function find_checks(stack)
  local list, checks, aliases = stack.frame.tokens, {}, {}
  for i = 1, #list do
    local token = list[i]
    local is_here, candidate = token.line == stack.frame.line, nil
    if token.text == "assert" and list[i - 1].text == "=" and list[tokens.operand_end(list, i)].kind == "name" then
      aliases[list[i - 2].text] = list[tokens.operand_end(list, i)].text
    elseif is_here and stack.is_assertion then
      local is_alias = aliases[token.text] and list[i + 1].text == "("
      candidate = (token.text == "assert" or is_alias) and read_assertion(list, i, aliases[token.text])
    elseif is_here and token.text == "error" then
      candidate = read_guard(list, i)
    end
    checks[#checks + 1] = candidate and agrees(list, candidate, stack.values) and candidate or nil
  end
  return checks
end

--- Where two tables first differ.
---@param own any
---@param other any
---@param depth integer
---@return string? path Such as "[2].x".
---@return any value That `own` has there.
local function first_difference(own, other, depth)
  if type(own) ~= "table" or type(other) ~= "table" or depth > DEEPEST_TABLE then
    return not rawequal(own, other) and "" or nil, own
  end
  for key, field in pairs(own) do
    local path, value = first_difference(field, rawget(other, key), depth + 1)
    if path then
      return (type(key) == "string" and ".%s%s" or "[%s]%s"):format(key, path), value
    end
  end
end

--- Of two tables or strings that were compared, only the part that differs is of interest.
---@param lead msx.Lead
---@param own any The operand that it led to.
---@param other any
---@return boolean is_relevant
local function narrow(lead, own, other)
  local value = lead.read.value
  if type(own) == "table" and type(other) == "table" then
    local path, differing = first_difference(own, other, 1)
    if type(value) == "table" then
      lead.path = lead.path .. (path or "")
    end
    return type(value) ~= "number" or not path or value == differing
  elseif lead.read.method == "read" and own == value and type(other) == "string" then
    for i = #value, 1, -1 do
      if value:byte(i) ~= other:byte(i) then
        lead.path = (":byte(%d)"):format(i)
      end
    end
  end
  return true
end

--- Lua forgets a function that ends in `return assert...`. It is taken to be the one that made the latest read, or
--- that called the helper which made it.
---@return msx.Frame?
local function find_returning_frame()
  local read = reads.latest()
  for _, site in ipairs(read and { { read.source, read.line }, { read.caller_source, read.caller_line } } or {}) do
    local frame = site[1] and setmetatable({ source = site[1], variables = {} }, frame_metatable)
    local list = frame and frame.tokens or {}
    for i = 1, #list do
      local start = list[i].text == "return" and list[i + 1].text == "assert" and tokens.enclosing_function(list, i)
      if start and list[start].line <= site[2] and site[2] <= list[tokens.operand_end(list, i + 1)].line then
        frame.line, frame.first_line = list[i + 1].line, list[start].line
        return frame
      end
    end
  end
end

--- If a line has several checks, or if the line is only a guess, a read counts only if the assertion
--- got its very value.
---@param stack msx.ErrorStack
---@return msx.Lead[]
local function leads_of_check(stack)
  local checks, values, leads = stack.frame and find_checks(stack) or {}, stack.values, {}
  local is_certain = #checks == 1
  if not checks[1] and stack.is_assertion then
    stack.frame = find_returning_frame()
    checks = stack.frame and find_checks(stack) or {}
  end
  for _, candidate in ipairs(checks) do
    for i, operand in ipairs(candidate.operands) do
      local compared = table.move(values, 1, #candidate.operands, 1, {})
      for _, lead in ipairs(dataflow.follow(stack.frame, operand, candidate.last, compared)) do
        if (is_certain or lead.read.value == values[i]) and narrow(lead, values[i], compared[3 - i]) then
          leads[#leads + 1] = lead
        end
      end
    end
  end
  return leads
end

---@param count integer Of the reads before the last test of the condition.
---@return msx.Lead[]
local function leads_of_wait(count)
  local leads = {}
  for _, read in ipairs(reads.select(function(read) return read.number > count end)) do
    table.insert(leads, 1, { read = read, path = "" })
  end
  return leads
end

---@param leads msx.Lead[]
---@return msx.Lead[] # Each is for one variable.
local function split(leads)
  local parts = {}
  for _, lead in ipairs(leads) do
    for _, read in ipairs(reads.split(lead.read)) do
      parts[#parts + 1] = { read = read, path = lead.path }
    end
  end
  return parts
end

--- A variable that was read twice, as in a comparison of before and after, counts with its later read.
---@param leads msx.Lead[]
---@return msx.Lead[]
local function without_repeats(leads)
  local kept = {}
  for _, lead in ipairs(leads) do
    local place = #kept + 1
    for i, other in ipairs(kept) do
      if other.read.machine == lead.read.machine and other.read.at == lead.read.at and other.path == lead.path then
        place = i
      end
    end
    if not kept[place] or kept[place].read.number < lead.read.number then
      kept[place] = lead
    end
  end
  return kept
end

---@param stack msx.ErrorStack
---@param before_condition integer?
---@return string lines
local function describe_writes(stack, before_condition)
  local leads, lines = {}, ""
  if before_condition then
    leads = leads_of_wait(before_condition)
  elseif reads.count > 0 and (stack.is_assertion or not stack.library[1]) then
    leads = leads_of_check(stack)
  end
  leads = without_repeats(split(leads))
  for _, lead in ipairs(#leads <= MOST_READS_SHOWN and leads or {}) do
    for _, describe in ipairs { writes.explain, writes.explain_type } do
      local ok, line = pcall(describe, lead.read, lead.path)
      if ok and line then
        lines = lines .. "\n  " .. line
      end
    end
  end
  return lines
end

-- The subject.

---@param stack msx.ErrorStack
---@param action function
---@return boolean
local function was_raised_by(stack, action)
  for _, info in ipairs(stack.library) do
    if info.func == action then
      return true
    end
  end
  return false
end

--- Any error that is not known to come from the program is a mistake in the script. The host knows of findings itself.
---@param stack msx.ErrorStack
---@return "machine"|"wait"|"script"
local function subject_of(stack)
  local innermost = stack.library[1] or {}
  if was_raised_by(stack, wait.fail) or innermost.func == require("msx.input").type then
    return "wait"
  elseif innermost.func == require("msx.routine").call then
    return "machine"
  end
  return "script"
end

--- An explanation must never hide the failure, even if the script's file has changed since it was loaded.
---@param stack msx.ErrorStack
---@return string lines
---@return string subject
local function explain(stack)
  local is_timeout = was_raised_by(stack, wait.fail) and was_raised_by(stack, require("msx.time").wait)
  local ok, lines = pcall(describe_writes, stack, is_timeout and reads.before_condition or nil)
  reads.before_condition = nil
  return ok and lines or "", subject_of(stack)
end

--- The latest error in a hook. It is raised again by the call that ran the machine, when the hook's stack is gone.
---@type { problem: string, stack: msx.ErrorStack }?
local in_hook

--- Call it straight from the message handler of a hook. The script may yet catch the error, so nothing is replayed.
---@param problem string As it will be raised again.
function failure.note_hook_error(problem)
  if not (in_hook and rawequal(in_hook.problem, problem)) then
    in_hook = { problem = problem, stack = read_stack(FIRST_LEVEL) }
  end
end

--- Call it straight from a message handler. It tells the host what the failure is about.
---@param problem any
---@return string lines To add to the message. Each starts with a newline.
function failure.investigate(problem)
  local stack = in_hook and rawequal(in_hook.problem, problem) and in_hook.stack or read_stack(FIRST_LEVEL)
  local lines, subject = explain(stack)
  in_hook = nil
  core.note_failure(subject)
  return lines
end

return failure
