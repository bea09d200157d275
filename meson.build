project(
  'msxtest', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 0.61',
  default_options: ['c_std=gnu11', 'buildtype=release', 'warning_level=2', 'b_ndebug=true'],
)

compiler = meson.get_compiler('c')
windows = host_machine.system() == 'windows'
linux_extras = host_machine.system() == 'linux' and get_option('linux_extras')

if windows
  # mingw-w64's own printf follows C99, where the one in Windows's C library does not.
  features = ['-D_WIN32_WINNT=0x0A00', '-D__USE_MINGW_ANSI_STDIO=1']
else
  # This hides all that is not POSIX. Only src/os may ask for more.
  features = ['-D_XOPEN_SOURCE=700']
endif

add_project_arguments(
  features,
  # A fused multiplication and addition rounds differently, and only some processors have one.
  '-ffp-contract=off',
  '-DMSXTEST_VERSION="@0@"'.format(meson.project_version()),
  '-DMSXTEST_SOURCE_URL="@0@"'.format(get_option('source_url')),
  compiler.get_supported_arguments(
    '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wvla', '-Wformat=2',
    '-Wno-missing-field-initializers',
    # GCC would pack the Z80's A and F into one register before each instruction, to store them as a pair.
    '-fno-tree-slp-vectorize',
  ),
  language: 'c',
)

if windows
  # The stack is as large as on Linux, and the time is left out so that the same source gives the same file.
  stack_size = 8 * 1024 * 1024
  add_project_link_arguments('-static', '-Wl,--stack,@0@'.format(stack_size), '-Wl,--no-insert-timestamp', language: ['c', 'cpp'])
endif

python = [import('python').find_installation(), '-B']
embed = [python, files('ci/embed.py')]

subdir('ci/templates')
subdir('scripts')
cross_libraries = get_option('library_sources') != ''
static = cross_libraries or get_option('cjson_source') != ''
resources = []
stb_source = files('ci/stb.c')
if cross_libraries
  subdir('ci/cross')
elif windows
  error('Build for Windows with ci/package --windows. See docs/installing.md.')
endif
subdir('src')

msxtest = executable(
  'msxtest', 'src/commands/main.c', resources,
  dependencies: [internals, lua],
  link_args: static ? ['-static'] : [],
  install: true,
)

if not static
  shared_module(
    'msx', 'src/commands/lua_module.c',
    dependencies: internals,
    name_prefix: '',
    name_suffix: 'so', # Lua looks for this on macOS too.
    install: true,
    install_dir: 'lib/lua/5.4',
  )
endif

# These come from the output of --help, which a cross build cannot run.
if not cross_libraries
  manual = [python, files('ci/manual.py')]
  custom_target(
    output: 'msxtest.1',
    command: [manual, 'man', msxtest],
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
  custom_target(
    output: 'msxtest.bash',
    command: [manual, 'bash', msxtest],
    capture: true,
    install: true,
    install_dir: get_option('datadir') / 'bash-completion' / 'completions',
  )
endif

documents = get_option('datadir') / 'doc' / 'msxtest'
install_data('README.md', 'LICENSE', 'NOTICE', install_dir: documents)
install_subdir('docs', install_dir: documents)

subdir('fixtures')
subdir('tests')
