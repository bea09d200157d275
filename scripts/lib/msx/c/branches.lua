--- Definitions under an #if that cannot be decided, because a macro may come from the compiler's command line.
---
--- All branches of such an #if are read. So a name can have several definitions, each with its branch.

--- The branches of one #if.
---@class msx.c.Group: { [integer]: msx.c.Branch }
---@field is_finished boolean? One of them is compiled for certain, as when the last is an #else.

--- Nil stands for code that is certainly compiled.
---@class msx.c.Branch
---@field parent msx.c.Branch?
---@field group msx.c.Group
---@field reason string Why it is not known whether the branch is compiled.

---@class msx.c.Definition
---@field branch msx.c.Branch?

local branches = {}

--- Whether `outer` is compiled whenever `inner` is.
---@param outer msx.c.Branch?
---@param inner msx.c.Branch?
---@return boolean
function branches.contains(outer, inner)
  while inner and inner ~= outer do
    inner = inner.parent
  end
  return inner == outer
end

---@param a msx.c.Branch?
---@param b msx.c.Branch?
---@return boolean
local function exclude_each_other(a, b)
  while a do
    local other = b
    while other do
      if other.group == a.group then
        return other ~= a
      end
      other = other.parent
    end
    a = a.parent
  end
  return false
end

---@param definitions table<string, msx.c.Definition[]>
---@param name string
---@param definition msx.c.Definition
function branches.define(definitions, name, definition)
  if definition.branch and definitions[name] then
    table.insert(definitions[name], definition)
  else
    definitions[name] = { definition }
  end
end

--- Notes that a branch has a definition. So has its parent, once each branch of the group has one.
---@param covered table<msx.c.Branch, true>
---@param branch msx.c.Branch?
---@return msx.c.Branch? outermost The outermost branch that now has a definition for certain.
local function cover(covered, branch)
  if not branch or not branch.group.is_finished then
    return branch
  end
  covered[branch] = true
  for _, other in ipairs(branch.group) do
    if not covered[other] then
      return branch
    end
  end
  return cover(covered, branch.parent)
end

--- The definitions that may be in force in a branch, the latest first.
---@generic T: msx.c.Definition
---@param list T[]?
---@param branch msx.c.Branch?
---@return T[]
---@return boolean is_certain Whether one of them is in force for certain.
function branches.visible(list, branch)
  local found, covered = {}, {}
  for i = #(list or {}), 1, -1 do
    if not exclude_each_other(list[i].branch, branch) then
      found[#found + 1] = list[i]
      if branches.contains(cover(covered, list[i].branch), branch) then
        return found, true
      end
    end
  end
  return found, false
end

--- The one meaning of a name in a branch. If only one meaning is possible, code that uses the name has that one.
---@generic T: msx.c.Definition
---@param list T[]?
---@param branch msx.c.Branch?
---@param same fun(a: T, b: T): boolean
---@return T? definition
---@return string? reason If the name can have several meanings.
function branches.choose(list, branch, same)
  local found = branches.visible(list, branch)
  for i = 2, #found do
    if not same(found[1], found[i]) then
      return nil, found[1].branch.reason
    end
  end
  return found[1]
end

return branches
