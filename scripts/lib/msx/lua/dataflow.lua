--- Finds the reads from which the value of an expression in a script came.
---
--- An equal value proves nothing, since most of a game's variables are small numbers. So this follows the script's
--- source back, through variables, parameters and functions. Where the source does not tell, it finds nothing.

local reads = require "msx.reads"
local tokens = require "msx.lua.tokens"

local dataflow = {}

local READERS = { peek = true, peek16 = true, read = true, get = true }
local ITERATORS = { ipairs = true, pairs = true }
local MOST_STEPS = 200

---@class msx.Frame A function of the script that is running.
---@field source string
---@field line integer
---@field name string? By which it was called.
---@field first_line integer
---@field variables table<string, any> Its locals and upvalues.
---@field tokens msx.Token[]
---@field caller msx.Frame?

---@class msx.Lead A read, and the fields such as ".x" that the script took from its value.
---@field read msx.Read
---@field path string

---@class msx.Trace
---@field frame msx.Frame
---@field limit integer The last token that has run, as far as the frame's own line is concerned.
---@field values any[] Those that the assertion got.
---@field leads msx.Lead[]
---@field budget { steps: integer }
---@field path string The fields that are taken from the expression's value.
---@field must_equal any[]|false|nil If it is set, only a read of one of these values counts.
---@field call_line integer? It is set inside a function that has returned to this line.
---@field call_address msx.Address? That call's first literal argument.
---@field is_ambiguous boolean? That line has several calls, which may read different addresses.

---@param trace msx.Trace
---@param changes table
---@return msx.Trace
local function with(trace, changes)
  return setmetatable(changes, { __index = trace })
end

---@param values any[]
---@param value any
---@return boolean
local function contains(values, value)
  for _, other in next, values do
    if rawequal(other, value) then
      return true
    end
  end
  return false
end

-- Calls of m:peek and the like.

---@param list msx.Token[]
---@param index integer
---@return boolean
local function is_reader(list, index)
  return list[index - 1].text == ":" and READERS[list[index].text] and tokens.starts_arguments(list[index + 1])
end

---@param list msx.Token[]
---@param index integer Of a reader.
---@return any at It is nil unless the first argument is a literal.
local function literal_address(list, index)
  return (select(2, tokens.literal(list, tokens.arguments(list, index + 1)[1])))
end

--- The other readers on the same line tell which of that line's reads are not this one's.
---@param trace msx.Trace
---@param index integer Of a reader.
---@return table<msx.Address, true> literals
---@return integer later How many of them look the same and ran later.
local function neighbours(trace, index)
  local list, literals, later = trace.frame.tokens, {}, 0
  local line, own_end = list[index].line, list[index + 1].closer or index + 1
  for i = 1, #list do
    if list[i].line == line and i ~= index and is_reader(list, i) and list[i].text == list[index].text then
      local at, its_end = literal_address(list, i), list[i + 1].closer or i + 1
      local has_run = line ~= trace.frame.line or i <= trace.limit
      literals[at or false] = true
      if at == literal_address(list, index) and its_end > own_end and has_run then
        later = later + 1
      end
    end
  end
  return literals, later
end

--- After a tail call, Lua no longer knows the function that made it, so the read has the line of its caller.
---@param trace msx.Trace
---@param read msx.Read
---@param line integer
---@return boolean
local function was_made_at(trace, read, line)
  if read.source ~= trace.frame.source then
    return false
  elseif trace.call_line then
    return read.line == trace.call_line or (read.line == line and read.caller_line == trace.call_line)
  end
  return read.line == line
end

---@param trace msx.Trace
---@param index integer Of a reader.
---@param path string
local function follow_reader(trace, index, path)
  local list = trace.frame.tokens
  local at, literals, later = literal_address(list, index), neighbours(trace, index)
  local candidates = reads.select(function(read)
    local has_address = read.at == at or (at == nil and not literals[read.at])
    if at == nil and trace.is_ambiguous then
      has_address = read.at == trace.call_address
    end
    return has_address and read.method == list[index].text and was_made_at(trace, read, list[index].line)
  end)
  for i = later + 1, #candidates do
    local read = candidates[i]
    if not trace.must_equal or type(read.value) == "table" or contains(trace.must_equal, read.value) then
      table.insert(trace.leads, { read = read, path = path })
      return
    end
  end
end

-- Variables.

local follow_expression

--- Whether a declaration holds at the token `use`.
---@param list msx.Token[]
---@param declaration integer
---@param use integer
---@return boolean
local function is_in_scope(list, declaration, use)
  local block = list[declaration].parent
  return not block or use < list[block].closer
end

--- Reads the list of names around a name, as in `local a, b = 1, 2`.
---@param list msx.Token[]
---@param first integer
---@param last integer Of the name, which may have fields.
---@return integer position In that list.
---@return msx.Token before The token before the list.
---@return integer after The index of the token after the list.
local function read_names(list, first, last)
  local position = 1
  while list[first - 1].text == "," and list[first - 2].kind == "name" do
    first, position = first - 2, position + 1
  end
  while true do
    if list[last + 1].text == "<" and list[last + 3].text == ">" then
      last = last + 3
    elseif list[last + 1].text == "," and list[last + 2].kind == "name" then
      last = last + 2
    else
      return position, list[first - 1], last + 1
    end
  end
end

---@param list msx.Token[]
---@param index integer
---@return integer? start The keyword of the function of which that token is a parameter.
local function function_of_parameter(list, index)
  local bracket = list[index].parent
  local start = bracket and list[bracket].text == "(" and list[bracket].parent
  if start and list[start].text == "function" and tokens.join(list, start + 1, bracket - 1):find("^[%w_.:]*$") then
    return start
  end
end

---@param trace msx.Trace
---@param start integer The keyword of the function.
---@param position integer Of the parameter.
local function follow_parameter(trace, start, position)
  local frame, caller = trace.frame, trace.frame.caller
  if trace.call_line or not caller or frame.tokens[start].line ~= frame.first_line then
    return
  end
  local list, calls = caller.tokens, {}
  for i = 1, #list do
    local is_call = list[i].text == frame.name and tokens.starts_arguments(list[i + 1])
    if is_call and list[i].line == caller.line and list[i - 1].text ~= "function" then
      calls[#calls + 1] = i
    end
  end
  local argument = #calls == 1 and tokens.arguments(list, calls[1] + 1)[position]
  if argument then
    follow_expression(with(trace, { frame = caller, limit = list[calls[1] + 1].closer or argument.last }), argument)
  end
end

--- The variable's present value shows whether this assignment was the one that ran last.
---@param trace msx.Trace
---@param name string
---@param span msx.Span
local function follow_assignment(trace, name, span)
  local list, value = trace.frame.tokens, trace.frame.variables[name]
  local reader = span.first + 2
  local is_plain_read = is_reader(list, reader) and (list[reader + 1].closer or reader + 1) == span.last
  if is_plain_read and value ~= nil and not trace.call_line and not trace.must_equal then
    trace = with(trace, { must_equal = { value } })
  end
  follow_expression(trace, span)
end

--- Follows the value in `for key, value in ipairs(t)` to that element of t.
---@param trace msx.Trace
---@param index integer Of the second name.
local function follow_element(trace, index)
  local list = trace.frame.tokens
  local key = not trace.call_line and trace.frame.variables[list[index - 2].text]
  if key and ITERATORS[list[index + 2].text] and tokens.starts_arguments(list[index + 3]) then
    local path = (type(key) == "string" and ".%s%s" or "[%s]%s"):format(key, trace.path)
    follow_expression(with(trace, { path = path }), tokens.arguments(list, index + 3)[1])
  end
end

--- Looks back for what gave the variable its value. Returns whether it found that.
---@param trace msx.Trace
---@param first integer
---@param last integer Of the name, which may have fields.
---@return boolean
local function follow_variable(trace, first, last)
  local list, name = trace.frame.tokens, tokens.join(trace.frame.tokens, first, last)
  for i = first - 1, 1, -1 do
    local is_field = list[i - 1].text == "." or list[i - 1].text == ":"
    local is_root = list[i].text == list[first].text and not is_field
    if is_root and last > first and list[i + 1].text == "=" then
      return false
    elseif is_root and tokens.join(list, i, i + last - first) == name then
      local position, before, after = read_names(list, i, i + last - first)
      local owner, around = function_of_parameter(list, i), list[list[i].parent or 0].text
      local spans = list[after].text == "=" and around ~= "{" and tokens.expressions(list, after + 1) or {}
      local is_visible = before.text ~= "local" or is_in_scope(list, i, first)
      if owner and first < list[owner].closer then
        follow_parameter(trace, owner, position)
        return true
      elseif before.text == "for" then
        if position == 2 then
          follow_element(trace, i)
        end
        return true
      elseif is_visible and spans[1] and spans[#spans].last < first then
        if spans[position] then
          follow_assignment(trace, name, spans[position])
        end
        return true
      elseif is_visible and before.text == "local" and not spans[1] then
        return true
      end
    end
  end
  return false
end

-- Calls of the script's own functions.

---@param list msx.Token[]
---@param name string
---@param before integer
---@return integer? start The keyword of the nearest definition.
local function find_function(list, name, before)
  for i = before - 1, 1, -1 do
    if list[i].text == name and list[i - 1].text == "function" then
      return i - 1
    elseif list[i].text == name and list[i + 1].text == "=" and list[i + 2].text == "function" then
      return i + 2
    end
  end
end

--- For a function whose source is not at hand: the one read that it made and that has the asserted value.
---@param trace msx.Trace
---@param index integer Of the function's name.
local function follow_by_value(trace, index)
  local frame, list = trace.frame, trace.frame.tokens
  local line, has_reader = list[index].line, false
  for i = 1, #list do
    has_reader = has_reader or (list[i].line == line and is_reader(list, i))
  end
  local found = reads.select(function(read)
    local is_inside = read.caller_source == frame.source and read.caller_line == line
    local is_tail_call = read.source == frame.source and read.line == line and not has_reader
    return (is_inside or is_tail_call) and contains(trace.values, read.value)
  end)
  for _, read in ipairs(found) do
    if read.at ~= found[1].at then
      return
    end
  end
  trace.leads[#trace.leads + 1] = found[1] and { read = found[1], path = "" }
end

---@param trace msx.Trace
---@param index integer Of the function's name.
---@return msx.Trace
local function enter_call(trace, index)
  local list, count = trace.frame.tokens, 0
  local inside = with(trace, { call_line = list[index].line })
  for i = 1, #list do
    local is_call = list[i].line == inside.call_line and list[i].kind == "name" and list[i + 1].text == "("
    if is_call and (is_reader(list, i) or find_function(list, list[i].text, i)) then
      count = count + 1
    end
  end
  inside.is_ambiguous = count > 1
  for _, argument in ipairs(tokens.arguments(list, index + 1)) do
    inside.call_address = inside.call_address or select(2, tokens.literal(list, argument))
  end
  return inside
end

--- Lua's own functions of numbers and strings, whose result comes from all their arguments.
local PURE = { math = true, string = true, tostring = true, tonumber = true }

---@param trace msx.Trace
---@param first integer
---@param index integer Of the function's name.
local function follow_call(trace, first, index)
  local list = trace.frame.tokens
  local start = first == index and find_function(list, list[index].text, index)
  if PURE[list[first].text] then
    for _, argument in ipairs(tokens.arguments(list, index + 1)) do
      follow_expression(trace, argument)
    end
  elseif list[index - 1].text == ":" and string[list[index].text] then
    follow_variable(trace, first, index - 2)
  elseif start and not trace.call_line then
    local inside = enter_call(trace, index)
    for i = start, list[start].closer do
      local result = list[i].text == "return" and tokens.enclosing_function(list, i) == start
        and tokens.expressions(list, i + 1)[1]
      if result then
        follow_expression(inside, result)
      end
    end
  else
    follow_by_value(trace, index)
  end
end

-- Expressions.

--- Fields and indices such as "[i].x", followed by the trace's path. A variable as an index gives its value.
---@param trace msx.Trace
---@param first integer
---@param last integer
---@return string
local function path_of(trace, first, last)
  local path = tokens.join(trace.frame.tokens, first, last):gsub("%[([%a_][%w_]*)%]", function(name)
    local value = not trace.call_line and trace.frame.variables[name]
    return math.type(value) == "integer" and ("[%d]"):format(value) or type(value) == "string" and "." .. value
  end)
  return path .. trace.path
end

--- Follows a value with its fields, indices and calls. What is inside an index only chooses the value.
---@param trace msx.Trace
---@param first integer
---@param last integer
local function follow_operand(trace, first, last)
  local list, index = trace.frame.tokens, first
  while index < last and (list[index + 1].text == "." or list[index + 1].text == ":") do
    index = index + 2
  end
  if is_reader(list, index) then
    follow_reader(trace, index, path_of(trace, (list[index + 1].closer or index + 1) + 1, last))
  elseif tokens.starts_arguments(list[index + 1]) and index < last then
    follow_call(trace, first, index)
  elseif not follow_variable(trace, first, last) and last > first then
    local path = path_of(trace, first + 1, last)
    follow_variable(with(trace, { path = path, must_equal = trace.values }), first, first)
  end
end

--- Follows only that field of a table's constructor which the trace's path takes.
---@param trace msx.Trace
---@param start integer Its brace.
local function follow_field(trace, start)
  local list, first, count = trace.frame.tokens, start + 1, 0
  while first < list[start].closer and list[first].text ~= "[" do
    local step
    if list[first + 1].text == "=" then
      step, first = "." .. list[first].text, first + 2
    else
      count = count + 1
      step = ("[%d]"):format(count)
    end
    local last, rest = tokens.expression_end(list, first), trace.path:sub(#step + 1)
    if trace.path:sub(1, #step) == step and not rest:find("^[%w_]") then
      follow_expression(with(trace, { path = rest, must_equal = false }), { first = first, last = last })
    end
    first = last + 2
  end
end

---@param trace msx.Trace
---@param span msx.Span
function follow_expression(trace, span)
  local list, index = trace.frame.tokens, span.first
  while index <= span.last and trace.budget.steps > 0 do
    local token, last = list[index], index
    local is_key = list[index + 1].text == "="
    if token.text == "function" then
      last = token.closer
    elseif token.text == "{" and trace.path ~= "" then
      last = token.closer
      follow_field(trace, index)
    elseif token.kind == "name" and not is_key and list[index - 1].text ~= "." and list[index - 1].text ~= ":" then
      last = tokens.operand_end(list, index)
      trace.budget.steps = trace.budget.steps - 1
      follow_operand(trace, index, last)
    end
    index = last + 1
  end
end

---@param frame msx.Frame
---@param span msx.Span An expression on the frame's line.
---@param limit integer The last token that has run.
---@param values any[] Those that the assertion got.
---@return msx.Lead[]
function dataflow.follow(frame, span, limit, values)
  local trace = { frame = frame, limit = limit, values = values, leads = {}, budget = { steps = MOST_STEPS },
    path = "" }
  follow_expression(trace, span)
  return trace.leads
end

return dataflow
