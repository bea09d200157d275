// Lua's access to the host on Windows. Each C file of Lua is compiled with this header first, so
// that io, os, loadfile and require take the UTF-8 names and the long paths that msxtest takes.
#pragma once

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

// Each does what the function of the C library does on a POSIX host.
FILE *lua_host_fopen(const char *path, const char *mode);
FILE *lua_host_freopen(const char *path, const char *mode, FILE *stream);
FILE *lua_host_tmpfile(void);
FILE *lua_host_popen(const char *command, const char *mode);
int lua_host_system(const char *command);
int lua_host_remove(const char *path);
int lua_host_rename(const char *from, const char *to);
char *lua_host_getenv(const char *name);
char *lua_host_strerror(int number);
size_t lua_host_strftime(char *buffer, size_t size, const char *format, const struct tm *time);
// Makes an empty file, and writes its name to `name`. Returns 0 on success.
int lua_host_tmpname(char *name, size_t size);

#ifndef LUA_HOST_IMPLEMENTATION
#include <math.h>
#include <string.h>

#undef popen
#define fopen lua_host_fopen
#define freopen lua_host_freopen
#define tmpfile lua_host_tmpfile
#define _popen lua_host_popen
#define system lua_host_system
#define remove lua_host_remove
#define rename lua_host_rename
#define getenv lua_host_getenv
#define strerror lua_host_strerror
#define strftime lua_host_strftime

// MinGW's pow loses bits, so that 10^-3 would not equal 0.001. With more precision, it rounds as
// other hosts do.
#define pow(x, y) ((double)powl((x), (y)))

#define LUA_STRFTIMEOPTIONS "aAbBcdDeFhHIjmMnprRStTuUwWxXyYzZ%"

#define LUA_TMPNAMBUFSIZE 1024
#define lua_tmpnam(name, error) ((error) = lua_host_tmpname((name), LUA_TMPNAMBUFSIZE))

#define LUA_PATH_DEFAULT "./?.lua;./?/init.lua"
#define LUA_CPATH_DEFAULT "./?.dll"
// Scripts look for a backslash in package.config to learn that the host is Windows.
#undef LUA_DIRSEP
#define LUA_DIRSEP "\\"
#define LUA_LSUBSEP "/"
#define LUA_CSUBSEP "/"

// A module in C needs Lua as a DLL, so none can be loaded. Lua's code for that would also fail if
// the executable had a long path. LUA_LIB makes luaconf.h define all that Lua's own files need.
#define LUA_LIB
#include <luaconf.h>
#undef LUA_LIB
#undef LUA_DL_DLL
#endif
