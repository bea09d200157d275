--- Finds the C sources of a program and their headers. A file is read when it is first needed.

local core = require "msx.core"
local preprocess = require "msx.c.preprocess"
local unit = require "msx.c.unit"

---@class msx.c.Module
---@field name string As SDCC writes it.
---@field path string? Where the symbols say that its source is.
---@field is_from_library boolean

---@class msx.c.Sources
---@field modules msx.c.Module[]
---@field folders string[] Those that have sources.
local Sources = {}
Sources.__index = Sources

-- The compiler's -I options are not recorded. These are the usual folders, as seen from a folder of sources.
local HEADER_FOLDERS = { "..", "include", "inc", "../include", "../inc", "../content" }

--- SDCC writes other characters of a file's name as underscores, and Windows ignores case.
---@param name string
---@return string
local function comparable(name)
  return (name:lower():gsub("[^%w.]", "_"))
end

---@param path string
---@return string folder
---@return string name
local function split_path(path)
  local folder, name = path:match("^(.*)/([^/]*)$")
  return folder or ".", name or path
end

---@param path string
---@return msx.c.File?
function Sources:file(path)
  if self.files[path] == nil then
    local text, absolute = core.read_source(path)
    if text then
      self.files[absolute] = self.files[absolute] or preprocess.file(absolute, text)
    end
    self.files[path] = text and self.files[absolute] or false
  end
  return self.files[path] or nil
end

--- The files with that name, anywhere in the project.
---@param name string
---@return string[] paths
function Sources:search(name)
  if not self.by_name then
    self.by_name = {}
    for _, path in ipairs(core.find_sources()) do
      local key = comparable(select(2, split_path(path)))
      self.by_name[key] = self.by_name[key] or {}
      table.insert(self.by_name[key], path)
    end
  end
  return self.by_name[comparable(name)] or {}
end

--- The files that exist, without those that are copies of another.
---@param paths string[]
---@return msx.c.File[]
function Sources:distinct(paths)
  local files, seen = {}, {}
  for _, path in ipairs(paths) do
    local file = self:file(path)
    if file and not seen[file.text] then
      seen[file.text], files[#files + 1] = true, file
    end
  end
  return files
end

--- Looks in the nearest folders first.
---@param name string Perhaps with folders.
---@param may_search boolean Whether to search the whole project at last.
---@return msx.c.File[]
function Sources:find(name, may_search)
  local beside, near, anywhere = {}, {}, {}
  for i, folder in ipairs(self.folders) do
    beside[i] = folder .. "/" .. name
    for _, relative in ipairs(HEADER_FOLDERS) do
      near[#near + 1] = folder .. "/" .. relative .. "/" .. name
    end
  end
  local files = self:distinct(beside)
  files = files[1] and files or self:distinct(near)
  if files[1] or not may_search then
    return files
  end
  local ending = comparable("/" .. name:gsub("^[./]*/", ""))
  for _, path in ipairs(self:search(select(2, split_path(name)))) do
    anywhere[#anywhere + 1] = comparable("/" .. path):sub(-#ending) == ending and path or nil
  end
  return self:distinct(anywhere)
end

---@param written string Such as "\"game.h\"" or "<stdio.h>".
---@param from msx.c.File
---@return msx.c.File[]
function Sources:included(written, from)
  local name = (written:match('^"([^"]+)"') or written:match("^<([^>]+)>") or ""):gsub("\\", "/")
  local is_quoted = written:find('^"') ~= nil
  local beside = is_quoted and self:file(split_path(from.path) .. "/" .. name)
  if beside or name == "" then
    return { beside or nil }
  end
  self.headers[written] = self.headers[written] or self:find(name, is_quoted or not name:find("^std"))
  return self.headers[written]
end

---@param module msx.c.Module
---@return msx.c.File?
function Sources:file_of(module)
  if module.file == nil then
    local files = { module.path and self:file(module.path) or nil }
    files = files[1] and files or self:find(module.name .. ".c", not module.is_from_library)
    module.file = #files == 1 and files[1]
    if #files > 1 then
      module.problem = ("both %s and %s may be its source. Keep the compiler's .asm or .lst files, which tell")
        :format(files[1].path, files[2].path)
    end
  end
  return module.file or nil
end

---@param module msx.c.Module
---@return msx.c.Unit?
function Sources:unit_of(module)
  if module.unit == nil and self:file_of(module) then
    local is_read, result = pcall(unit.read, module.file, function(written, from)
      return self:included(written, from)
    end)
    module.unit, module.problem = is_read and result, not is_read and result or nil
  end
  return module.unit or nil
end

--- Whether the word is in the file, or in a file that it may include. This costs far less than reading a unit.
---@param file msx.c.File
---@param word string
---@param seen table<msx.c.File, true>
---@return boolean
function Sources:mentions(file, word, seen)
  if seen[file] then
    return false
  elseif file.text:find(word, 1, true) then
    return true
  end
  seen[file] = true
  for _, piece in ipairs(file.pieces) do
    for _, header in ipairs(piece.directive == "include" and self:included(piece.text, file) or {}) do
      if self:mentions(header, word, seen) then
        return true
      end
    end
  end
  return false
end

---@param name string
---@return msx.c.Module?
function Sources:module(name)
  for _, module in ipairs(self.modules) do
    if comparable(module.name) == comparable(name) then
      return module
    end
  end
  return nil
end

--- Why some of the program's own source could not be read, if that is so.
---@return string?
function Sources:problem()
  for _, module in ipairs(self.modules) do
    if module.problem then
      return ("%s.c cannot be read: %s"):format(module.name, module.problem)
    elseif module.file == false and not module.is_from_library then
      return ("%s.c was not found in the project"):format(module.name)
    elseif module.unit and module.unit.missing then
      return ("%s, which %s.c includes, was not found"):format(module.unit.missing, module.name)
    end
  end
  return nil
end

local sources = {}

---@param module_names string[] Those that the linker was given. The other sources are from libraries.
---@param paths string[] Of the files that have code.
---@param symbol_file string
---@return msx.c.Sources
function sources.new(module_names, paths, symbol_file)
  local self = setmetatable({ modules = {}, folders = {}, files = {}, headers = {} }, Sources)
  for i, name in ipairs(module_names) do
    self.modules[i] = { name = name, is_from_library = false }
  end
  local seen = {}
  for i = 1, #paths + 1 do
    local folder, name = split_path(paths[i] or symbol_file)
    local stem = name:match("^(.*)%.[cC]$")
    if stem and not self:module(stem) then
      table.insert(self.modules, { name = stem:gsub("[^%w]", "_"), is_from_library = true })
    end
    if stem then
      self:module(stem).path = paths[i]
    end
    self.folders[#self.folders + 1], seen[folder] = not seen[folder] and folder or nil, true
  end
  return self
end

return sources
