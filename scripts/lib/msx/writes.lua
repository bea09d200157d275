--- Finds the last write to an address or a variable, and puts it into words.

local address = require "msx.address"
local check = require "msx.check"
local format = require "msx.format"

---@class msx.CodePosition
---@field pc integer
---@field bank integer?
---@field symbol string? Such as "clear+3", "LDIRMV" or "line 100".
---@field source string? Such as "game.c:12".

---@class msx.Write: msx.CodePosition The position is that of the instruction. A write by the test has none.
---@field value number|string|boolean
---@field address integer Of the byte that was written last.
---@field frame integer
---@field by "program"|"firmware"|"test"
---@field caller msx.CodePosition? The call in the program that led there.
---@field line integer? Of a BASIC program.

--- Bytes of memory, or a variable of BASIC.
---@class msx.Target
---@field variable string?
---@field address integer?
---@field size integer?
---@field slot integer?
---@field subslot integer?
---@field bank integer?
---@field has_parts boolean? It is an array or a struct, so its bytes make no number.
---@field bits integer? Those of a bit-field.
---@field decode? fun(number: integer): any Gives the value of a typed variable from its bytes.

local WIDEST_NUMBER = 8 -- bytes
local PEEK_SIZES = { peek = 1, peek16 = 2 }

local writes = {}

---@param session userdata
---@param at msx.Address
---@param length integer
---@param view msx.View?
---@return msx.Target
function writes.memory_target(session, at, length, view)
  local target = { address = address.resolve(session, at, 0xFFFF), size = length }
  target.slot, target.subslot, target.bank = require("msx.view").unpack(view)
  session:read(target.address, length, target.slot, target.subslot, target.bank) -- fails if there is no such memory
  return target
end

---@param session userdata
---@param name string
---@return msx.Target
local function basic_target(session, name)
  local is_array = type(session:get_variable(name)) == "table"
  if is_array or name:find("[(%[].*%a") then
    check.fail('m:last_write needs one element of an array, with numbers as its subscripts, such as "%s(0)"',
      name:match("^[^(%[]*"))
  end
  return { variable = name }
end

---@param object msx.c.Operand
---@return msx.Target
local function c_target(object)
  local ctype = object.type
  local target = { address = object.address, size = ctype.size }
  target.has_parts = ctype.kind == "array" or ctype.kind == "struct"
  if not target.has_parts then
    target.bits = ctype.bits and (1 << ctype.bits) - 1 << ctype.shift
    function target.decode(number)
      return require("msx.c.values").decode(string.pack("<i8", number), ctype)
    end
  end
  return target
end

--- The object of C that a name means, if it has a size.
---@param session userdata
---@param name string
---@return msx.c.Operand?
local function find_c_object(session, name)
  local scope = session:has_c_types() and require("msx.c.scope").of(session)
  -- After a name, "+2" counts bytes, as in any address.
  if not scope or name:find("[+-]%s*%w+$") then
    return nil
  end
  local ok, object = pcall(scope.operand, scope, name)
  if not ok and name:sub(1, 1) == "_" then
    ok, object = pcall(scope.operand, scope, name:sub(2))
  end
  return ok and object.address and (object.type.size or 0) > 0 and object or nil
end

--- The member or element that a script took from the table of an object. Lua counts elements from 1.
---@param object msx.c.Operand
---@param name string
---@param path string Such as "[2].x".
---@return msx.c.Operand
---@return string name
local function part_of_c_object(object, name, path)
  local ctype = object.type
  local member_name, after_member = path:match("^%.([%w_]+)(.*)")
  local digits, after_index = path:match("^%[(%d+)%](.*)")
  local member = member_name and ctype.kind == "struct" and require("msx.c.types").member(ctype, member_name)
  local index = digits and ctype.kind == "array" and tonumber(digits) - 1
  if member then
    return part_of_c_object({ address = object.address + member.offset, type = member.type },
      name .. "." .. member_name, after_member)
  elseif index and index >= 0 and index < ctype.count then
    return part_of_c_object({ address = object.address + index * ctype.target.size, type = ctype.target },
      ("%s[%d]"):format(name, index), after_index)
  end
  return object, name
end

--- For a name that m:get takes, or an address.
---@param session userdata
---@param at msx.Address
---@return msx.Target
function writes.target(session, at)
  local object = type(at) == "string" and find_c_object(session, at)
  if object then
    return c_target(object)
  end
  local is_basic = type(at) == "string" and session:running_line() ~= nil
  if is_basic and not pcall(session.resolve, session, at) and pcall(session.get_variable, session, at) then
    return basic_target(session, at)
  end
  return writes.memory_target(session, at, 1)
end

---@param session userdata
---@param target msx.Target
---@return msx.Write?
function writes.find(session, target)
  local write = session:last_write(target)
  if write and target.variable then
    write.value = session:get_variable(target.variable)
  elseif write and target.decode then
    write.value = target.decode(write.value)
  elseif write and target.has_parts and target.size <= WIDEST_NUMBER then
    write.value = write.value >> 8 * (write.address - target.address) & 0xFF
  end
  return write
end

-- Words for a failure.

---@param session userdata
---@param at msx.Address
---@param offset integer
---@return string
local function name_of(session, at, offset)
  if type(at) == "number" then
    return session:describe(at + offset)
  end
  return offset == 0 and at or ("%s+%d"):format(at, offset)
end

---@param read msx.Read
---@param path string
---@return msx.Target
---@return string name
local function target_of_read(read, path)
  local session = read.machine._session
  if read.method == "get" and read.view then
    local object, name = part_of_c_object(read.view --[[@as msx.c.Operand]], read.at --[[@as string]], path)
    return c_target(object), name
  elseif read.method == "get" then
    local subscripts = path:gsub("%]%[", ","):match("^%[([%d,]+)%]$")
    local name = subscripts and read.at:gsub("%(%s*%)", "(" .. subscripts .. ")") or read.at
    return basic_target(session, name --[[@as string]]), name --[[@as string]]
  end
  local size = read.method == "read" and #read.value or read.method == "peek16" and 2 or 1
  local target = writes.memory_target(session, read.at, size, read.view)
  target.decode = read.method == "peek16" and math.tointeger or nil
  local offset = (math.tointeger(tonumber(path:match("^:byte%((%d+)%)$"))) or 0) - 1
  if offset >= 0 and offset < size then
    target.address, target.size = target.address + offset, 1
    return target, name_of(session, read.at, offset)
  end
  return target, name_of(session, read.at, 0)
end

--- The old value is given only if one instruction replaced all of it.
---@param target msx.Target
---@param write msx.Write
---@param details table
---@return string
local function describe_change(target, write, details)
  if target.variable then
    return ""
  elseif target.size > 1 and not target.decode then
    return (" at %04Xh"):format(write.address)
  end
  local before, after = details.before, write.value
  if target.decode then
    before, after = target.decode(before), target.decode(after)
  end
  if details.count < target.size and not target.bits then
    return (" (to %s)"):format(format.value(after))
  elseif before == after then
    return (" (%s again)"):format(format.value(after))
  end
  return (" (from %s to %s)"):format(format.value(before), format.value(after))
end

--- Says if a peek did not give the value of the C variable that it named.
---@param read msx.Read
---@return string? line
function writes.explain_type(read)
  local session, size = read.machine._session, PEEK_SIZES[read.method]
  local object = size and type(read.at) == "string" and find_c_object(session, read.at --[[@as string]])
  local ctype = object and object.type
  if not ctype or ctype.kind == "array" or ctype.kind == "struct" then
    return nil
  elseif ctype.size ~= size or ctype.bits or (ctype.signed and read.value >> 8 * size - 1 == 1) then
    return ('%s has the type %s, which m:%s ignores. To read its value, write m:get("%s")'):format(read.at,
      require("msx.c.types").name(ctype), read.method, read.at)
  end
end

--- Says who last wrote the value before the script read it.
---@param read msx.Read
---@param path string The fields or the byte that the script took from the value.
---@return string? line It is nil for ROM, and if the machine has gone back to another time since.
function writes.explain(read, path)
  if read.restores ~= read.machine._restores then
    return nil
  end
  local target, name = target_of_read(read, path)
  local write, details = read.machine._session:last_write(target, read.tick, read.entries)
  if not details.is_ram and not (write and write.value == read.value) then
    return nil
  elseif not write then
    local value = type(read.value) == "number" and (", and is still %s"):format(format.value(read.value)) or ""
    return ("%s has not been written since the program started%s"):format(name, value)
  end
  local change = describe_change(target, write, details)
  if target.variable and type(read.value) ~= "table" then
    change = (" (to %s)"):format(format.value(read.value))
  end
  return ("%s was last written%s in frame %d by %s"):format(name, change, write.frame, details.writer)
end

return writes
