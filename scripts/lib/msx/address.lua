--- Resolves the addresses that scripts pass: numbers, symbols and C expressions.

local check = require "msx.check"

--- A number; a symbol with an optional offset, as in "player+2"; a C expression, as in "players[1].score";
--- a line of source, as in "game.c:93"; or a line of BASIC, as in "line 100".
---@alias msx.Address integer|string

local address = {}

---@param session userdata
---@param at msx.Address
---@param most integer The last address of that address space.
---@return integer
function address.resolve(session, at, most)
  if type(at) == "string" then
    local value = session:resolve(check.string(at, "a symbol"))
    if most == 0xFFFF then -- a symbol's value may have more bits than a CPU address
      return value & most
    end
    return check.integer(value, ("the value of %s"):format(at), 0, most)
  end
  return check.integer(at, "an address that is not a symbol", 0, most)
end

--- How many bytes a C variable or a C expression stands for. Any other address stands for one byte.
---@param session userdata
---@param at msx.Address
---@return integer
function address.size(session, at)
  local object = type(at) == "string" and session:has_c_types() and require("msx.c.location").object(session, at)
  return object and object.type.size or 1
end

--- Fails for a line of BASIC, which the CPU cannot run.
---@param session userdata
---@param at msx.Address
---@param owner string
function address.check_is_code(session, at, owner)
  if session:line_number(at) then
    check.fail("%s is for machine code, but %s is BASIC. Use m:run_to or m:on_exec, with m:get and m:set", owner, at)
  end
end

return address
