project(
  'msxtest', 'c',
  version: '0.1.0',
  meson_version: '>= 0.61',
  default_options: ['c_std=gnu11', 'buildtype=release', 'warning_level=2'],
)

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DMSXTEST_VERSION="@0@"'.format(meson.project_version()),
  meson.get_compiler('c').get_supported_arguments(
    '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wvla', '-Wformat=2',
    '-Wno-missing-field-initializers',
  ),
  language: 'c',
)

embed = [import('python').find_installation(), files('ci/embed.py')]

subdir('scripts')
subdir('src')

msxtest = executable('msxtest', 'src/cli/main.c', dependencies: internals, install: true)

subdir('fixtures')
subdir('tests')
