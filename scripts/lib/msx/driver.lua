--- What msxtest calls to run a Lua file. Each function returns the kind of outcome, a message, a
--- line of the script, and perhaps a value.

local actions = require "msx.actions"
local attempt = require "msx.attempt"
local check = require "msx.check"
local stable = require "msx.stable"
local warning = require "msx.warning"

local driver = {}

local randomseed, stdout = math.randomseed, io.stdout
---@type integer The first seed that was given, which is the seed of the file.
local file_seed
---@type msx.Test[]
local tests

---@param problem msx.Outcome?
---@param value any
---@return string, string?, integer, any
local function report(problem, value)
  stdout:flush()
  if problem then
    return problem.kind, problem.message, problem.line
  end
  return "passed", nil, 0, value
end

---@param source string
---@param path string
---@return function?, string?
local function compile(source, path)
  return load(source:gsub("^#[^\n]*", "", 1), "@" .. path, "t")
end

--- Like Lua's own searcher of files, but it accepts any text encoding that a spec may have.
---@param name string
---@return function|string?, string?
local function search_files(name)
  local path, tried = package.searchpath(name, package.path, ".", "/")
  if not path then
    return tried
  end
  local chunk, problem = compile(require("msx.core").read_text(path), path)
  if not chunk then
    error(problem, 0)
  end
  return chunk, path
end

--- Finds luassert, say and busted. A project's own files of those names come first. Copies that are installed on the
--- host are never used.
---@param own_path string
---@return fun(name: string): function?
local function bundled_searcher(own_path)
  return function(name)
    local library = name:match("^[^.]*")
    if package.searchpath(name, own_path) then
      return nil
    elseif library == "luassert" or library == "say" then
      return require("msx.luassert").find(name)
    end
    local module = library == "busted" and require("msx.busted")[name]
    if not module then
      return nil
    end
    return function()
      require("msx.declare").ask_for_busted_order()
      return module
    end
  end
end

--- Where `require` looks before the host's folders.
---@param folder string
---@param root string
---@return string
local function project_path(folder, root)
  return ("%s/?.lua;%s/?/init.lua;%s/?.lua;%s/?/init.lua"):format(folder, folder, root, root)
end

--- Prepares the globals, and compiles the script.
---@param source string
---@param path string
---@param folder string The script's folder.
---@param root string The project's folder.
---@return string, string?, integer, function?
function driver.open(source, path, folder, root)
  stable.install()
  _G.assert = require "msx.assert" -- luacheck: ignore 122
  package.loaded.luassert, package.searchers[2] = assert, search_files -- luacheck: ignore 122
  table.insert(package.searchers, 2, bundled_searcher(project_path(folder, root)))
  -- busted looks in src too.
  package.path = ("%s;%s;%s/src/?.lua;%s/src/?/init.lua"):format(project_path(folder, root), package.path, root, root)
  attempt.script_name = debug.getinfo(load("", "@" .. path) --[[@as function]], "S").short_src
  local chunk, problem = compile(source, path)
  if not chunk then
    local message, line = attempt.split_position(problem --[[@as string]])
    -- Lua's compiler tells what is wrong only in its message. The match only adds a hint.
    local hint = message:find("invalid escape") and ". Write a path with / or \\\\" or ""
    return "failed", "syntax error: " .. message .. hint, line or 0
  end
  return report(nil, chunk)
end

---@param expression string
---@param session userdata
---@return string, string?, integer, function?
function driver.open_condition(expression, session)
  local function global(_, name)
    return _G[name] or error(("'%s' has no value. To read a byte of the program, write m:peek('%s')")
      :format(name, name), 0)
  end
  stable.install()
  local globals = setmetatable({ m = require("msx.machine").new(session) }, { __index = global })
  local chunk, problem = load("return " .. expression, "=it", "t", globals)
  if not chunk then
    return "failed", (problem --[[@as string]]):gsub("^it:%d+: ", ""), 0, nil
  end
  return "passed", nil, 0, chunk
end

---@param chunk function
---@return string, string?, integer, any
function driver.call(chunk)
  return report(attempt.call(chunk))
end

---@param seed integer
---@return string
function driver.seed(seed)
  file_seed = file_seed or seed
  randomseed(seed)
  return "passed"
end

---@param chunk function
---@param arguments string[] With the script's path at 0.
---@return string, string?, integer
function driver.run(chunk, arguments)
  _G.arg = arguments
  warning.use_standard_error()
  return report(actions.note_outcome(attempt.call(chunk, table.unpack(arguments))))
end

---@param chunk function
---@return string, string?, integer, string[]?
function driver.read_table(chunk)
  return report(attempt.call(function()
    local settings, flat = chunk(), {}
    if settings ~= nil and type(settings) ~= "table" then
      check.fail('the file must return a table, as in: return { machine = "msx1" }')
    end
    if settings and settings.machines ~= nil then
      require("msx.core").define_machines(check.type(settings.machines, "table", "machines"))
      settings.machines = nil
    end
    for key, value in pairs(settings or {}) do
      if type(value) == "table" and type(value[1]) == "string" then
        value = table.concat(value, ",")
      elseif type(value) ~= "number" then
        check.string(value, tostring(key))
      end
      table.move({ tostring(key), tostring(value) }, 1, 2, #flat + 1, flat)
    end
    return flat
  end))
end

---@param chunk function
---@return string, string?, integer, integer?
function driver.collect(chunk)
  local spec = require "msx.spec"
  tests = spec.tests
  return report(spec.collect(chunk), #tests)
end

---@param chunk function
---@return string, string?, integer, integer?
function driver.collect_in_busted_order(chunk)
  local problem
  problem, tests = require("msx.busted_order").list(chunk, file_seed)
  return report(problem, #tests)
end

---@return string, nil, integer, string
function driver.compare_with_busted_order()
  return "passed", nil, 0, require("msx.spec").compare_with_busted_order()
end

--- Returns the test's name as the message, and as the value whether it must run with the test before it.
---@param index integer
---@return string, string, integer, boolean
function driver.describe_test(index)
  local test = tests[index]
  return "passed", test.name, test.line, index > 1 and tests[index - 1].group == test.group
end

---@param index integer
---@param next_index integer
---@return string, string?, integer
function driver.run_test(index, next_index)
  return report(require("msx.spec").run(tests[index], tests[next_index]))
end

---@param chunk function
---@param number integer
---@param name string
---@param seed integer
---@param is_last boolean
---@return string, string?, integer
function driver.run_in_busted_order(chunk, number, name, seed, is_last)
  local turn = { number = number, name = name, seed = seed, is_last = is_last }
  return report(require("msx.busted_order").run(chunk, file_seed, turn))
end

return driver
