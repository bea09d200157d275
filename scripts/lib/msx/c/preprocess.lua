--- C's preprocessor, for sources whose command line is not known. It never guesses whether a macro was defined there.

local branches = require "msx.c.branches"
local check = require "msx.check"
local evaluate = require "msx.c.evaluate"
local expression = require "msx.c.expression"
local macros = require "msx.c.macros"
local tokens = require "msx.c.tokens"

--- A directive, or the code between two directives.
---@class msx.c.Piece
---@field directive string?
---@field text string

---@class msx.c.File
---@field path string
---@field text string With no comments.
---@field pieces msx.c.Piece[]

--- Returns the files that an #include may mean.
---@alias msx.c.Includer fun(written: string, from: msx.c.File): msx.c.File[]

--- The result, and the state on the way to it.
---@class msx.c.Preprocessed
---@field list string[] The tokens.
---@field branch_at table<integer, msx.c.Branch> For each token that may not be compiled.
---@field macros msx.c.Macros
---@field missing string? The first header in quotes that was not found.

--- An #if that is open.
---@class msx.c.Conditional: msx.c.Group
---@field outer msx.c.Branch?
---@field is_skipped boolean Its present branch.
---@field tests string? The conditions that could not be decided.
---@field is_unbalanced boolean? An earlier branch left a brace open, or closed one.
---@field reason string? Once one of its conditions could not be decided.
---@field first_token integer Of its present branch.

local preprocess = {}

local DEEPEST_INCLUDE, DEEPEST_CONDITIONAL, MOST_STEPS = 40, 64, 2000000
local CONDITION_SCOPE = {
  int_size = 8,
  name = function(node)
    check.fail("%s is not defined in the source", node.text)
  end,
}

---@param path string
---@param source string
---@return msx.c.File
function preprocess.file(path, source)
  local text, pieces, code_from = "\n" .. tokens.without_comments(source), {}, 1
  local function add_code(last)
    local code = text:sub(code_from, last)
    pieces[#pieces + 1] = code:find("%S") and { text = code } or nil
  end
  for first, directive, rest, after in text:gmatch("()\n[ \t]*#[ \t]*(%a*)[ \t]*([^\n]*)()") do
    add_code(first)
    pieces[#pieces + 1], code_from = { directive = directive, text = rest:match("^.*%S") or "" }, after
  end
  add_code(#text)
  return { path = path, text = text, pieces = pieces }
end

---@param piece msx.c.Piece
---@return string? name For "#ifndef NAME" and "#if !defined(NAME)".
local function tested_as_undefined(piece)
  if piece.directive == "ifndef" then
    return piece.text:match("^[%w_]+")
  end
  return piece.directive == "if" and piece.text:match("^!%s*defined[%s(]+([%w_]+)[%s)]*$") or nil
end

--- An include guard defines its macro at once, with no value that a command line would want to change.
---@param pieces msx.c.Piece[]
---@param index integer
---@return boolean
local function is_include_guard(pieces, index)
  local name, second, third = tested_as_undefined(pieces[index]), pieces[index + 1], pieces[index + 2]
  if not (name and second and second.directive == "define" and third and third.directive ~= "endif") then
    return false
  end
  local is_whole_file = index <= 2 and pieces[#pieces].directive == "endif"
  return is_whole_file and (second.text == name or second.text:match("^([%w_]+)%s+1$") == name)
end

--- Replaces each `defined`, and each macro that may or may not be defined.
---@param state table
---@param list string[]
---@return string[]
local function resolve_defined(state, list)
  local cursor, result = tokens.cursor(list), {}
  while cursor:peek() do
    local token = cursor:take()
    if token == "defined" then
      local has_parentheses = cursor:accept("(")
      token = ({ [true] = "1", [false] = "0" })[state.macros:is_defined(cursor:take(), state.branch)] or "unknown"
      cursor.at = cursor.at + (has_parentheses and 1 or 0)
    end
    result[#result + 1] = token
  end
  return result
end

---@param state table
---@param piece msx.c.Piece
---@return boolean? holds Nil if that cannot be decided.
local function decide(state, piece)
  if piece.directive == "else" then
    return true
  elseif piece.directive:find("def$") then
    local is_defined = state.macros:is_defined(piece.text:match("^[%w_]*"), state.branch)
    if is_defined == nil then
      return nil
    end
    return is_defined ~= (piece.directive:find("ndef$") ~= nil)
  end
  piece.tokens = piece.tokens or tokens.split(piece.text)
  local list = state.macros:expand(resolve_defined(state, piece.tokens), state.branch, true)
  for i, token in ipairs(list) do
    if tokens.why_unknown(token) then
      list[i] = "unknown"
    elseif tokens.is_name(token) and state.macros:is_defined(token, state.branch) == false then
      list[i] = "0"
    end
  end
  local is_known, result = pcall(function()
    return evaluate.value(CONDITION_SCOPE, expression.parse_all(list, function() end))
  end)
  if is_known then
    return result.value ~= 0
  end
  return nil
end

--- Two branches may each open a brace that is closed once, after the #endif. Only the first of them is kept.
---@param state table
---@param conditional msx.c.Conditional
local function close_branch(state, conditional)
  if conditional.reason and not conditional.is_skipped then
    local list, balance = state.list, 0
    for i = conditional.first_token, #list do
      balance = balance + (list[i] == "{" and 1 or 0) - (list[i] == "}" and 1 or 0)
    end
    if balance ~= 0 and conditional.is_unbalanced then
      table.move({}, 1, #list - conditional.first_token + 1, conditional.first_token, list)
    end
    conditional.is_unbalanced = conditional.is_unbalanced or balance ~= 0
  end
  state.branch = conditional.outer
end

---@param state table
---@param conditional msx.c.Conditional
---@param file msx.c.File
---@param index integer Of the directive.
local function open_branch(state, conditional, file, index)
  local piece, holds = file.pieces[index], false
  if not conditional.is_finished then
    holds = decide(state, piece)
  end
  if holds == nil and is_include_guard(file.pieces, index) then
    holds = true
  elseif holds == nil then
    conditional.reason = conditional.reason or ('"#%s %s" in %s, which the source alone does not decide'):format(
      piece.directive, piece.text, file.path:match("[^/\\]*$"))
    conditional.tests = (conditional.tests or "") .. " " .. piece.text .. " "
  end
  conditional.is_skipped, conditional.is_finished = holds == false, conditional.is_finished or holds == true
  conditional.first_token = #state.list + 1
  if conditional.reason and not conditional.is_skipped then
    state.branch = { parent = conditional.outer, group = conditional, reason = conditional.reason }
    table.insert(conditional, state.branch)
  end
end

--- A macro under a test of its own name, as in "#ifndef LIVES", is a default that the command line may replace.
---@param name string
---@param branch msx.c.Branch?
---@return string? reason
local function why_overridable(name, branch)
  while branch do
    if (branch.group.tests or ""):find("[^%w_]" .. name .. "[^%w_]") then
      return branch.reason
    end
    branch = branch.parent
  end
  return nil
end

---@param state table
---@param piece msx.c.Piece
local function define(state, piece)
  local name, rest = piece.text:match("^([%w_]+)(.*)")
  if name and piece.directive == "undef" then
    state.macros:define(name, { branch = state.branch })
  elseif name then
    local parameters, body = rest:match("^%(([^)]*)%)%s*(.*)")
    state.macros:define(name, { branch = state.branch, parameters = parameters, body = body or rest:match("%S.*") or "",
      reason = why_overridable(name, state.branch) })
  end
end

---@param state table
---@param list string[]
local function emit(state, list)
  local output, branch_at, branch = state.list, state.branch_at, state.branch
  local count = #output
  for i = 1, #list do
    output[count + i], branch_at[count + i] = list[i], branch
  end
end

local read_file

---@param state table
---@param written string
---@param from msx.c.File
---@param depth integer
local function include(state, written, from, depth)
  local files, outer, group = state.includer(written, from), state.branch, {}
  if #files == 0 and not written:find("^<") then
    state.missing = state.missing or written
    emit(state, { tokens.unknown(("the file %s was not found"):format(written)) })
  end
  for _, file in ipairs(files) do
    if #files > 1 then
      state.branch = { parent = outer, group = group, reason = ("which file is meant by %s"):format(written) }
    end
    local once = state.once[file]
    if not (once and branches.contains(once.branch, state.branch)) then
      read_file(state, file, depth + 1)
    end
  end
  state.branch = outer
end

---@param state table
---@param piece msx.c.Piece
---@param file msx.c.File
---@param depth integer
local function run_piece(state, piece, file, depth)
  if not piece.directive then
    piece.tokens = piece.tokens or tokens.split(piece.text)
    state.steps = state.steps + #piece.tokens
    emit(state, state.macros:expand(piece.tokens, state.branch))
  elseif piece.directive == "define" or piece.directive == "undef" then
    define(state, piece)
  elseif piece.directive == "include" then
    include(state, piece.text, file, depth)
  elseif piece.directive == "pragma" and piece.text == "once" then
    state.once[file] = { branch = state.branch }
  end
end

---@param state table
---@param file msx.c.File
---@param depth integer
function read_file(state, file, depth)
  local open, outer = {}, state.branch
  state.steps = state.steps + #file.pieces
  if depth > DEEPEST_INCLUDE or state.steps > MOST_STEPS then
    check.fail("it includes too much, or a file includes itself")
  end
  for index, piece in ipairs(file.pieces) do
    local directive, conditional = piece.directive or "", open[#open]
    local is_skipped = conditional ~= nil and conditional.is_skipped
    if directive:find("^if") then
      open[#open + 1] = { outer = state.branch, is_finished = is_skipped }
      open_branch(state, open[#open], file, index)
    elseif conditional and directive:find("^el") then
      close_branch(state, conditional)
      open_branch(state, conditional, file, index)
    elseif conditional and directive == "endif" then
      close_branch(state, table.remove(open))
    elseif not is_skipped then
      run_piece(state, piece, file, depth)
    end
    if #open > DEEPEST_CONDITIONAL then
      check.fail("its #if directives are nested too deeply")
    end
  end
  state.branch = outer
end

---@param file msx.c.File
---@param includer msx.c.Includer
---@return msx.c.Preprocessed
function preprocess.run(file, includer)
  local state = { list = {}, branch_at = {}, macros = macros.new(), includer = includer, once = {}, steps = 0 }
  read_file(state, file, 0)
  return state
end

return preprocess
