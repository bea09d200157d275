--- Replacements for the standard functions whose results differ from one run of Lua to the next.

local stable = {}

local next, rawget, type, quicksort = next, rawget, type, table.sort
local RANKS = { number = 1, string = 2, boolean = 3 }

---@param a any
---@param b any
---@return boolean
local function key_before(a, b)
  if type(a) ~= type(b) then
    return RANKS[type(a)] < RANKS[type(b)]
  elseif type(a) == "boolean" then
    return b and not a
  end
  return a < b
end

--- Numbers, then strings, then booleans, each in order. Keys that are objects have no order to go by.
---@generic K, V
---@param subject table<K, V>
---@return fun(): K, V
---@return table<K, V>
---@return nil
function stable.pairs(subject)
  local metatable = getmetatable(subject)
  if type(metatable) == "table" and rawget(metatable, "__pairs") then
    return metatable.__pairs(subject)
  elseif type(subject) ~= "table" then
    error(("bad argument #1 to 'pairs' (table expected, got %s)"):format(type(subject)), 2)
  end
  local keys, objects, at = {}, {}, 0
  for key in next, subject do
    local list = RANKS[type(key)] and keys or objects
    list[#list + 1] = key
  end
  quicksort(keys, key_before)
  table.move(objects, 1, #objects, #keys + 1, keys)
  return function()
    while at < #keys do
      at = at + 1
      local value = rawget(subject, keys[at])
      if value ~= nil then
        return keys[at], value
      end
    end
  end, subject, nil
end

--- Keeps equal elements in their order. Lua's own sort picks pivots by the host's clock.
---@generic T
---@param list T[]
---@param before? fun(a: T, b: T): boolean
function stable.sort(list, before)
  if not before then
    return quicksort(list)
  end
  local values, order = table.move(list, 1, #list, 1, {}), {}
  for i = 1, #values do
    order[i] = i
  end
  quicksort(order, function(i, j)
    return i ~= j and (before(values[i], values[j]) or (i < j and not before(values[j], values[i])))
  end)
  for i, from in ipairs(order) do
    list[i] = values[from]
  end
end

return stable
