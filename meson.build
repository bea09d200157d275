project(
  'msxtest', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 0.61',
  default_options: ['c_std=gnu11', 'buildtype=release', 'warning_level=2', 'b_ndebug=true'],
)

windows = host_machine.system() == 'windows'
linux_extras = host_machine.system() == 'linux' and get_option('linux_extras')

add_project_arguments(
  linux_extras ? '-D_GNU_SOURCE' : '-D_XOPEN_SOURCE=700',
  '-DMSXTEST_VERSION="@0@"'.format(meson.project_version()),
  '-DMSXTEST_SOURCE_URL="@0@"'.format(get_option('source_url')),
  meson.get_compiler('c').get_supported_arguments(
    '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wvla', '-Wformat=2',
    '-Wno-missing-field-initializers',
    # GCC would pack the Z80's A and F into one register before each instruction, to store them as a pair.
    '-fno-tree-slp-vectorize',
  ),
  language: 'c',
)

python = [import('python').find_installation(), '-B']
embed = [python, files('ci/embed.py')]

subdir('ci/templates')
subdir('scripts')
subdir('src')

msxtest = executable(
  'msxtest', 'src/commands/main.c',
  dependencies: [internals, lua],
  link_args: static ? ['-static'] : [],
  install: true,
)

if not static
  shared_module(
    'msx', 'src/commands/lua_module.c',
    dependencies: internals,
    name_prefix: '',
    install: true,
    install_dir: 'lib/lua/5.4',
  )
endif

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

documents = get_option('datadir') / 'doc' / 'msxtest'
install_data('README.md', 'LICENSE', 'NOTICE', install_dir: documents)
install_subdir('docs', install_dir: documents)

subdir('fixtures')
subdir('tests')
