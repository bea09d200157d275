--- The names of a C program. The .cdb file gives their addresses and most of their types.
--- The source gives what SDCC leaves out of that file: constants, const data and calling conventions.

local branches = require "msx.c.branches"
local cdb = require "msx.c.cdb"
local check = require "msx.check"
local core = require "msx.core"
local types = require "msx.c.types"

---@class msx.c.Program
---@field cdb msx.c.Cdb
---@field symbol_file string
local Program = {}
Program.__index = Program

local NO_SOURCE = "the .cdb file has no type for it, as is usual for const data, and %s. "
  .. 'Cast its address, as in "((uint8_t *)&%s)[0]"'

--- The reader of sources is loaded only if a test needs it.
---@param session userdata
---@return msx.c.Sources
function Program:sources(session)
  self.found_sources = self.found_sources
    or require("msx.c.sources").new(self.cdb.modules, session:source_paths(), self.symbol_file)
  return self.found_sources
end

--- The linker leaves out the types of a library's modules. They are in the .adb files, beside the linker's own .cdb.
---@param session userdata
function Program:read_library_types(session)
  local sources = not self.has_library_types and self:sources(session)
  self.has_library_types = true
  for _, path in ipairs(sources and sources:search(self.symbol_file:match("[^/]*$")) or {}) do
    if core.read_source(path) == core.read_source(self.symbol_file) then
      for _, module in ipairs(sources.modules) do
        local text = module.is_from_library and core.read_source(path:gsub("[^/]*$", "") .. module.name .. ".adb")
        self.cdb:add(text or "")
      end
    end
  end
end

--- Calls `visit` for each unit that may declare the name. It goes on to the libraries only if nothing returns true.
---@param session userdata
---@param name string
---@param visit fun(unit: msx.c.Unit, module: msx.c.Module): boolean?
---@return boolean found
function Program:visit_units(session, name, visit)
  local sources = self:sources(session)
  for _, is_from_library in ipairs { false, true } do
    local found = false
    for _, module in ipairs(sources.modules) do
      local file = module.is_from_library == is_from_library and sources:file_of(module)
      if file and sources:mentions(file, name, {}) and sources:unit_of(module) then
        found = visit(module.unit, module) or found
      end
    end
    if found then
      return true
    end
  end
  return false
end

---@param a msx.c.Declared
---@param b msx.c.Declared
---@return boolean
local function same_declaration(a, b)
  local ours, theirs = a.type.parameters or {}, b.type.parameters or {}
  for i, parameter in ipairs(ours) do
    if not theirs[i] or not types.same(parameter.type, theirs[i].type) then
      return false
    end
  end
  return #ours == #theirs and types.same(a.type, b.type) and a.type.attributes == b.type.attributes
end

---@param list msx.c.Declared[]
---@return msx.c.Declared?
local function choose_declaration(list)
  local chosen, reason = branches.choose(list, nil, same_declaration)
  return reason and { type = types.unknown("it depends on " .. reason) } or chosen
end

--- What the source says about a variable or a function. A definition is preferred to an extern or a prototype.
---@param session userdata
---@param entry msx.c.Entry
---@return msx.c.Declared?
---@return msx.c.Declared[] others The externs or prototypes in the same unit.
function Program:declaration(session, entry)
  local sources, best, others = self:sources(session), nil, {}
  local function visit(unit)
    local defined, declared = {}, {}
    for _, one in ipairs(unit.declared[entry.owner and entry.owner .. "." .. entry.name or entry.name] or {}) do
      if entry.module or not one.is_static then
        table.insert(one.is_defined and defined or declared, one)
      end
    end
    if defined[1] or not best then
      best, others = choose_declaration(defined[1] and defined or declared), declared
    end
    if entry.owner and #defined > 1 then
      best = { type = types.unknown("the function has several statics with that name") }
    end
    return defined[1] ~= nil
  end
  local module_name = entry.module or (self.cdb.functions[entry.key] or {}).module
  local module = module_name and sources:module(module_name)
  if not module_name then
    self:visit_units(session, entry.name, visit)
  elseif module and sources:unit_of(module) then
    visit(module.unit)
  end
  return best, others
end

--- Why the source does not declare something.
---@param session userdata
---@return string
function Program:why_undeclared(session)
  return self:sources(session):problem() or "the source does not declare it"
end

---@param session userdata
---@param entry msx.c.Entry
---@return msx.c.Type
function Program:type_of(session, entry)
  if entry.type then
    return entry.type
  elseif not self.cdb.records[entry.key] then
    self:read_library_types(session)
  end
  local ctype = self.cdb:type_of(entry.key)
  -- A record of data in ROM may be that of a careless extern, such as a pointer in place of an array.
  local is_doubtful = not ctype or (ctype.kind ~= "function"
    and (not ctype.size or cdb.may_hide_long_long(ctype) or session:cartridge_at(entry.address)))
  local declared = is_doubtful and self:declaration(session, entry)
  if declared and (not ctype or (declared.type.size and (declared.is_defined or not ctype.size))) then
    ctype = declared.type
  end
  entry.type = ctype or types.unknown(NO_SOURCE:format(self:why_undeclared(session), entry.name))
  return entry.type
end

--- Whether something at an address that the cartridge has too is part of the cartridge's ROM.
---@param session userdata
---@param entry msx.c.Entry
---@return boolean
function Program:is_in_rom(session, entry)
  if entry.is_in_rom == nil then
    local declared = not entry.bank and self:declaration(session, entry)
    local record = (self.cdb.records[entry.key] or {})[1]
    if declared and declared.is_defined then
      entry.is_in_rom = declared.is_in_rom
    else
      entry.is_in_rom = entry.bank ~= nil or not record or record.space ~= "E"
    end
  end
  return entry.is_in_rom
end

--- The name that means this entry alone.
---@param entry msx.c.Entry
---@return string
function Program:full_name(entry)
  local number, count = 1, 0
  for _, other in ipairs(self.cdb.entries[entry.name]) do
    if other.module == entry.module and other.owner == entry.owner then
      number, count = number + ((other.block or 0) < (entry.block or 0) and 1 or 0), count + 1
    end
  end
  local name = count > 1 and ("%s#%d"):format(entry.name, number) or entry.name
  return (entry.module and entry.module .. "." or "") .. (entry.owner and entry.owner .. "." or "") .. name
end

--- Finds "count", "cave.count", "dig.count" or "cave.dig.count". A global hides the statics with its name.
---@param written string
---@return msx.c.Entry?
function Program:find(written)
  local name, number = written:match("([^.#]*)(#?[^.]*)$")
  local matches, names = {}, {}
  for _, entry in ipairs(self.cdb.entries[name] or {}) do
    local full = self:full_name(entry)
    local comparable = number == "" and full:gsub("#.*", "") or full
    if full == written then
      return entry
    elseif comparable:sub(-#written - 1) == "." .. written or comparable == written
      or ("%s.%s"):format(entry.module, name) == written then
      matches[#matches + 1], names[#names + 1] = entry, ('"%s"'):format(full)
    end
  end
  if #matches > 1 then
    table.sort(names)
    check.fail("several statics are named '%s'. Write one of these: %s", written, table.concat(names, ", "))
  end
  return matches[1]
end

--- Also finds what assembly defines, which has no entry in the .cdb file.
---@param session userdata
---@param name string
---@param linked_name string
---@return msx.c.Entry?
function Program:find_linked(session, name, linked_name)
  if not self.linked[linked_name] then
    local address, bank = session:find_symbol(linked_name)
    self.linked[linked_name] = address and { name = name, key = "G$" .. name, address = address & 0xFFFF, bank = bank }
  end
  return self.linked[linked_name]
end

---@param values { operand: msx.c.Operand, module: string }[]
---@param name string
local function check_agreement(values, name)
  for _, other in ipairs(values) do
    local first = values[1]
    if other.operand.value ~= first.operand.value then
      check.fail('%s is %s in %s.c, but %s in %s.c. %s', name, first.operand.value, first.module, other.operand.value,
        other.module, first.module == other.module and "Write the number instead"
        or ('Put the file\'s name first, as in "%s.%s"'):format(first.module, name))
    end
  end
end

--- An enum constant, or a macro that stands for a number.
---@param session userdata
---@param name string
---@param module_name? string
---@return msx.c.Operand?
function Program:constant(session, name, module_name)
  local key, values = (module_name or "") .. "." .. name, {}
  local function visit(unit, module)
    local is_known, found = pcall(unit.values_of, unit, name)
    if not is_known then
      check.fail("the value of %s is not known: %s. Write the number instead", name, found)
    end
    for _, operand in ipairs(found) do
      values[#values + 1] = { operand = operand, module = module.name }
    end
    return found[1] ~= nil
  end
  if self.constants[key] == nil then
    local sources = self:sources(session)
    -- A name that a macro pastes together is in no file.
    local needs_all = module_name or not self:visit_units(session, name, visit)
    for _, module in ipairs(needs_all and sources.modules or {}) do
      local is_wanted = module.name == module_name or not (module_name or module.is_from_library)
      if is_wanted and sources:unit_of(module) then
        visit(module.unit, module)
      end
    end
    check_agreement(values, name)
    self.constants[key] = values[1] and values[1].operand or false
  end
  return self.constants[key] or nil
end

--- Whether the name is that of a module or a function, and not of a variable.
---@param name string
---@return boolean
function Program:has_scope(name)
  if self.cdb.entries[name] then
    return self.cdb.functions[self.cdb.entries[name][1].key] ~= nil
  end
  for _, module in ipairs(self.cdb.modules) do
    if module == name then
      return true
    end
  end
  return false
end

--- A constant as a module sees it. Fails if there is none, with the statics that the module or the function has.
---@param session userdata
---@param scope string
---@param name string
---@return msx.c.Operand
function Program:member_of_scope(session, scope, name)
  local constant, statics = self:constant(session, name, scope), {}
  for _, entry in next, self.cdb.linked do
    if entry.module == scope or entry.owner == scope then
      statics[entry.name] = true
    end
  end
  if not constant and not next(statics) then
    check.fail("%s has no static or constant '%s'. Write a global's name alone", scope, name)
  end
  return constant or check.unknown("static of " .. scope, name, check.names(statics))
end

--- The names that the types in an expression can use.
---@param session userdata
---@param word string A typedef or a tag.
---@return msx.c.Names?
function Program:names_with_type(session, word)
  if self.type_names[word] == nil then
    self.type_names[word] = false
    self:visit_units(session, word, function(unit)
      local names = unit.names
      self.type_names[word] = self.type_names[word] or (names.typedefs[word] or names.tags[word]) and names or false
      return self.type_names[word]
    end)
  end
  return self.type_names[word] or nil
end

---@param names table<string, true>
---@param source table<string, any>
local function add_keys(names, source)
  for name in next, source do
    names[name] = true
  end
end

---@param records msx.c.Cdb
---@param name string
---@return string? owner A function that has a local variable with that name.
local function find_local(records, name)
  for _, key in ipairs(records.function_keys) do
    local owner = records.functions[key]
    for _, record in ipairs(records.locals[("L%s.%s"):format(owner.module, owner.name)] or {}) do
      if record.name == name then
        return owner.name
      end
    end
  end
  return nil
end

--- Explains a name that the source has, though it is not a constant and the program has no address for it.
---@param unit msx.c.Unit
---@param name string
local function check_is_not_declared(unit, name)
  if unit.declared[name] then
    check.fail("%s is in the source, but has no address in the program. It may be inline, or not linked", name)
  elseif unit.names.typedefs[name] then
    check.fail("%s is a type, not a variable or a constant", name)
  elseif unit.macros:find(name) then
    check.fail("%s is a macro with parameters. Only a macro that stands for a number can be used", name)
  end
end

--- Fails with the nearest name, and with any reason why the name cannot be found.
---@param session userdata
---@param name string
function Program:fail_unknown(session, name)
  local sources, constants = self:sources(session), {}
  for _, module in ipairs(sources.modules) do
    if module.unit then
      check_is_not_declared(module.unit, name)
      add_keys(constants, module.unit.names.constants)
      add_keys(constants, module.unit.macros.definitions)
    end
  end
  constants[name] = nil
  local names, later = check.names(self.cdb.entries), check.names(constants)
  local message = core.unknown("C name", name, table.move(later, 1, #later, #names + 1, names))
  local problem = sources:problem()
  local owner = find_local(self.cdb, name)
  if owner then
    check.fail("%s (the local variable of %s with that name has no fixed address. To read it, make it static)", message,
      owner)
  end
  check.fail("%s%s", message, problem and (" (constants come from the source, but %s)"):format(problem) or "")
end

local program = {}

local by_session = setmetatable({}, { __mode = "k" })
local by_records = {}

--- Nil if the symbols have no types.
---@param session userdata
---@return msx.c.Program?
function program.of(session)
  if by_session[session] == nil then
    local records, symbol_file = session:c_records()
    local key = records and symbol_file .. "\n" .. records
    if key and not by_records[key] then
      by_records[key] = setmetatable({ cdb = cdb.parse(records), symbol_file = symbol_file, linked = {},
        constants = {}, type_names = {} }, Program)
    end
    by_session[session] = by_records[key] or false
  end
  return by_session[session] or nil
end

program.HOW_TO_GET_TYPES = "Compile and link with SDCC's --debug, and keep the .cdb file beside the program. "
  .. "In MSXgl, set Debug and DebugSymbols to true"

return program
