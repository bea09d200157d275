os_sources = files(
  'file.c',
  'host.c',
  'path.c',
  'pattern.c',
  'shell.c',
  'terminal.c',
  'time_limit.c',
  'wildcards.c',
  'win32_path.c',
  'windows_words.c',
)

if windows
  os_sources += files(
    'windows/clock.c',
    'windows/converter.c',
    'windows/crash.c',
    'windows/file.c',
    'windows/file_name.c',
    'windows/host.c',
    'windows/interrupt.c',
    'windows/launch.c',
    'windows/lua_host.c',
    'windows/path.c',
    'windows/process.c',
    'windows/screen.c',
    'windows/shell.c',
    'windows/terminal.c',
    'windows/wide.c',
  )
else
  os_sources += files(
    'posix/clock.c',
    'posix/converter.c',
    'posix/executable.c',
    'posix/file.c',
    'posix/file_name.c',
    'posix/host.c',
    'posix/interrupt.c',
    'posix/path.c',
    'posix/process.c',
    'posix/supervision.c',
    'posix/terminal.c',
  )
endif
