side = windows ? 'windows' : 'posix'
os_sources = files(run_command('sh', '-c', 'cd "$0" && ls *.c "$1"/*.c', meson.current_source_dir(), side, check: false).stdout().split())
