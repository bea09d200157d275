--- Prints warnings, which never fail a test.

local warning = {}

-- The runner keeps a spec's standard output with the test that wrote it.
local stream = io.stdout

--- For a plain script, whose standard output is its own.
function warning.use_standard_error()
  stream = io.stderr
end

---@param template string For string.format.
---@param ... any
function warning.print(template, ...)
  stream:write("warning: ", template:format(...), "\n")
end

--- Prints each text only once for a machine, since the call may be in a loop.
---@param machine msx.Machine
---@param template string
---@param ... any
function warning.print_once(machine, template, ...)
  local text = template:format(...)
  if not machine._warnings[text] then
    machine._warnings[text] = true
    warning.print("%s", text)
  end
end

return warning
