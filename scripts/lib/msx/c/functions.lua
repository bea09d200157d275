--- Finds out how a C function is called, from its name alone.
---
--- The source gives the order of the parameters and the attributes. The .cdb file says where the compiler has put
--- each parameter, which shows the convention of the build, and whether the source is still that of the build.

local check = require "msx.check"
local prototype = require "msx.prototype"
local types = require "msx.c.types"
local warning = require "msx.warning"

local functions = {}

local FIRST_OFFSET, FIRST_BANKED_OFFSET = 4, 7 -- above the saved IX and the return address
local LARGEST_IN_REGISTERS, LONG_LONG_SIZE, ADDRESS_SIZE = 4, 8, 2
local WAY_OUT = "Give m:c_function the prototype"

---@param record msx.c.Record
---@return boolean
local function is_on_stack(record)
  return (record.offset or 0) > 0
end

--- The parameters of a function, and the variables at the outermost level of its body.
---@param names msx.c.Program
---@param entry msx.c.Entry
---@return msx.c.Record[]
local function outermost_records(names, entry)
  local owner, records = names.cdb.functions[entry.key], {}
  for _, record in ipairs(owner and names.cdb.locals[("L%s.%s"):format(owner.module, owner.name)] or {}) do
    if (record.level == "1_0" or record.level == "1") and record.space ~= "E" then
      records[#records + 1] = record
    end
  end
  return records
end

--- The parameters are in a block before that of the body. Those in registers are listed backwards.
---@param names msx.c.Program
---@param entry msx.c.Entry
---@return msx.c.Record[] # In the order of the call.
---@return boolean is_certain False if one of them may be a local variable.
local function recorded_parameters(names, entry)
  local records, in_registers, on_stack = outermost_records(names, entry), {}, {}
  for _, record in ipairs(records) do
    on_stack[#on_stack + 1] = is_on_stack(record) and record or nil
  end
  local lowest, highest = names.cdb:body_block(entry)
  if on_stack[1] then
    lowest, highest = on_stack[1].block + 1, on_stack[1].block + 1
  end
  local is_certain = true
  for _, record in ipairs(records) do
    if not is_on_stack(record) and record.block < highest then
      table.insert(in_registers, 1, record)
      is_certain = is_certain and record.block < lowest
    end
  end
  return table.move(on_stack, 1, #on_stack, #in_registers + 1, in_registers), is_certain
end

---@param records msx.c.Record[]
---@param name string?
---@return msx.c.Record?
local function find_record(records, name)
  for _, record in ipairs(records) do
    if record.name == name then
      return record
    end
  end
  return nil
end

--- The type in the source, with the attributes of the function's prototypes too.
---@param names msx.c.Program
---@param session userdata
---@param entry msx.c.Entry
---@return msx.c.Type?
---@return string? attributes
local function declared_type(names, session, entry)
  local declared, others = names:declaration(session, entry)
  if not declared or declared.type.kind ~= "function" then
    return declared and declared.type
  end
  local attributes = declared.type.attributes
  for _, other in ipairs(others) do
    attributes = attributes and other.type.attributes and attributes .. " " .. other.type.attributes
  end
  return declared.type, attributes
end

--- The convention of a function that names none, if its first parameter shows it.
---@param names msx.c.Program
---@param session userdata
---@param entry msx.c.Entry
---@return 0|1|nil
local function shown_default(names, session, entry)
  local records, ctype, attributes = outermost_records(names, entry), nil, nil
  if records[1] then
    ctype, attributes = declared_type(names, session, entry)
  end
  if not attributes or ctype.is_variadic or prototype.names_convention(attributes) then
    return nil
  end
  local first = ctype.parameters[1] and find_record(records, ctype.parameters[1].name)
  if not first or (names.cdb:type_of_record(first).size or math.huge) > LARGEST_IN_REGISTERS then
    return nil
  end
  return is_on_stack(first) and 0 or 1
end

--- SDCC's version and its option --sdcccall choose the default. The nearest function that shows it is asked.
---@param names msx.c.Program
---@param session userdata
---@param entry msx.c.Entry
---@return 0|1|nil
local function default_convention(names, session, entry)
  local module, default = (names.cdb.functions[entry.key] or {}).module, shown_default(names, session, entry)
  for _, only_own_module in ipairs { true, false } do
    for _, key in ipairs(names.cdb.function_keys) do
      local other = names.cdb.linked[key]
      if not default and other and (names.cdb.functions[key].module == module) == only_own_module then
        default = shown_default(names, session, other)
      end
    end
  end
  if not default and not names.has_library_types then
    names:read_library_types(session)
    return default_convention(names, session, entry)
  end
  return default
end

--- The .cdb file has the types that the compiler saw. Where it has none, the source's are used.
---@param names msx.c.Program
---@param entry msx.c.Entry
---@param ctype msx.c.Type From the source.
---@param records msx.c.Record[]
---@return msx.c.Signature
---@return table<integer, msx.c.Record> By the parameter's number.
local function signature_from_source(names, entry, ctype, records)
  local signature, matched = { result = ctype.target, parameters = {}, is_variadic = ctype.is_variadic }, {}
  local owner = names.cdb.functions[entry.key]
  local result = owner and names.cdb:type_of_record(owner).target
  if result and not (result.may_be_longer and ctype.target.size == LONG_LONG_SIZE) then
    signature.result = result
  end
  for i, parameter in ipairs(ctype.parameters) do
    matched[i] = find_record(records, parameter.name)
    signature.parameters[i] = matched[i] and names.cdb:type_of_record(matched[i]) or parameter.type
  end
  return signature, matched
end

---@param declared msx.Prototype
---@param records msx.c.Record[]
---@param matched table<integer, msx.c.Record>
local function check_against_build(declared, records, matched)
  -- The offsets leave out the address of a large result.
  local first_offset, unexplained = FIRST_OFFSET - (declared.result.offset and ADDRESS_SIZE or 0), {}
  for _, record in ipairs(records) do
    unexplained[record] = (is_on_stack(record) or record.block == 0) or nil -- no local variable is like that
  end
  for i, parameter in ipairs(declared.parameters) do
    local record = matched[i]
    if record then
      unexplained[record] = (is_on_stack(record) and record.offset - first_offset or nil) ~= parameter.offset or nil
    end
  end
  if next(unexplained) then
    check.fail("the parameters of %s in the source are not those in the .cdb file. Build the program again. "
      .. "If that does not help, give m:c_function the prototype", declared.name)
  end
end

---@param name string
---@param signature msx.c.Signature
---@param attributes string
---@return string
local function as_text(name, signature, attributes)
  local parameters = {}
  for i, ctype in ipairs(signature.parameters) do
    parameters[i] = types.name(ctype)
  end
  local list = parameters[1] and table.concat(parameters, ", ") or "void"
  return (("%s %s(%s) %s"):format(types.name(signature.result), name, list, attributes):gsub("%s+$", ""))
end

---@param entry msx.c.Entry
---@param reason string
---@param text string The prototype that is assumed.
local function warn_once(entry, reason, text)
  if not entry.has_warned then
    entry.has_warned = true
    warning.print('the calling convention of %s is assumed, because %s.\n'
      .. 'Give m:c_function the prototype, with __z88dk_fastcall or __sdcccall(0) if the function has that: "%s"',
      entry.name, reason, text)
  end
end

---@param records msx.c.Record[]
---@return string attributes
local function attributes_from_offsets(records)
  local first, second = records[1], records[2]
  if not first or not is_on_stack(first) then
    return ""
  elseif second and second.offset < first.offset then
    return "__smallc"
  end
  return first.offset == FIRST_BANKED_OFFSET and "__banked" or "__sdcccall(0)"
end

--- Whether sdcccall(0) seems to be the default: some functions have it, and none shows sdcccall(1).
---@param names msx.c.Program
---@return boolean
local function seems_old(names)
  local has_old = false
  for _, key in ipairs(names.cdb.function_keys) do
    local records = names.cdb.linked[key] and recorded_parameters(names, names.cdb.linked[key]) or {}
    if records[2] and not is_on_stack(records[1]) then
      return false
    end
    has_old = has_old or attributes_from_offsets(records) == "__sdcccall(0)"
  end
  return has_old
end

--- With no source, two parameters of which one is in registers prove sdcccall(1). Else the result's place is in doubt.
---@param names msx.c.Program
---@param entry msx.c.Entry
---@param name string
---@param reason string Why the source does not tell.
---@return msx.Prototype
local function from_records(names, entry, name, reason)
  local owner = names.cdb.functions[entry.key]
  if not owner or not entry.linked then
    check.fail("the .cdb file does not describe the function %s, and %s. %s", name, reason, WAY_OUT)
  end
  local records, are_certain = recorded_parameters(names, entry)
  local signature, matched = { result = names.cdb:type_of_record(owner).target or types.VOID, parameters = {} }, {}
  for i, record in ipairs(records) do
    signature.parameters[i], matched[i] = names.cdb:type_of_record(record), record
  end
  local attributes, first = attributes_from_offsets(records), signature.parameters[1]
  local is_alone_in_registers = #records == 1 and attributes == ""
  local is_certain = (#records > 1 and attributes == "")
    or (signature.result.kind == "void" and not (is_alone_in_registers and first.size ~= 2))
  if not is_certain and attributes == "" and seems_old(names) then
    attributes = first and "__z88dk_fastcall" or "__sdcccall(0)"
  end
  local declared = prototype.new(name, signature, attributes, 1)
  if not pcall(check_against_build, declared, records, matched) then
    check.fail("the .cdb file does not show how %s is called, and %s. %s", name, reason, WAY_OUT)
  elseif not (is_certain and are_certain) then
    warn_once(entry, reason, as_text(name, signature, attributes))
  end
  return declared
end

---@param names msx.c.Program
---@param session userdata
---@param entry msx.c.Entry
---@param name string
---@return msx.Prototype
local function find_prototype(names, session, entry, name)
  local ctype, attributes = declared_type(names, session, entry)
  if not attributes then
    local reason = names:sources(session):problem() or "its declaration in the source cannot be read"
    reason = ctype and ctype.reason and "its declaration is in doubt: " .. ctype.reason or reason
    return from_records(names, entry, name, reason)
  end
  local records = outermost_records(names, entry)
  local signature, matched = signature_from_source(names, entry, ctype, records)
  local needs_default = (signature.parameters[1] or signature.result.kind ~= "void")
    and not prototype.names_convention(attributes:gsub("__banked", ""))
  local default = needs_default and default_convention(names, session, entry)
  local declared = prototype.new(name, signature, attributes, default or 1)
  check_against_build(declared, records, matched)
  if needs_default and not default then
    warn_once(entry, "no function of the program shows the compiler's default", as_text(name, signature, attributes))
  end
  return declared
end

---@param scope msx.c.MachineScope
---@param text string Such as "clamp" or "cave.dig".
---@return msx.Prototype
function functions.prototype(scope, text)
  local names, session = scope.program, scope.session
  local object = scope:operand(text)
  local entry = object.origin
  if not entry or entry.address ~= object.address or (object.type.kind ~= "function" and object.type.size) then
    check.fail("%s is not a function", text)
  end
  if not names.cdb.functions[entry.key] then
    names:read_library_types(session)
  end
  local name = entry.module and entry.module .. "." .. entry.name or entry.name
  entry.prototype = entry.prototype or find_prototype(names, session, entry, name)
  return entry.prototype
end

return functions
