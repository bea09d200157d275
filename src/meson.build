sources = []
subdir('base')
subdir('chips')
subdir('commands')
subdir('computer')
subdir('debug')
subdir('formats')
subdir('golden')
subdir('image')
subdir('lua')
subdir('os')
subdir('report')
subdir('runner')
subdir('session')
subdir('sight')
subdir('sound')
subdir('systems')

# The scripts in ci/ download the version that the system lacks into the second folder.
cbios = [python, files('../ci/cbios.py'), get_option('cbios_dir'), meson.project_build_root() / 'cbios']
missing_cbios = run_command(cbios, '--missing', check: true).stdout().split()
found_cbios = []
foreach version : ['0.28', '0.29a']
  if version not in missing_cbios
    found_cbios += version
  elif get_option('require_all_cbios')
    error('C-BIOS @0@ was not found, and this build needs both versions. See docs/installing.md.'.format(version))
  else
    warning('C-BIOS @0@ was not found, so this msxtest will refuse tests that need it. See docs/installing.md.'.format(version))
  endif
endforeach
if found_cbios == []
  error('No C-BIOS was found. Install the package cbios, or set -Dcbios_dir=FOLDER. See docs/installing.md.')
endif
summary('C-BIOS', found_cbios, list_sep: ' and ')

firmware = custom_target(
  output: 'cbios.c',
  depend_files: ['systems/msx/models/cbios.sha256', 'systems/msx/models/turbor_bios.hex'],
  command: [cbios, '--output', '@OUTPUT@', '--expect', ','.join(found_cbios)],
)

page_files = custom_target(
  input: [
    'report/page.html', 'report/page.css', 'report/page.js', 'report/page_elements.js', 'report/page_film.js',
    'report/page_goldens.js', 'report/page_keys.js', 'report/page_measures.js', 'report/page_pictures.js',
    'report/page_sound.js', 'report/page_test.js',
  ],
  output: 'page_files.c',
  command: [embed, 'page_files', '@OUTPUT@', '@INPUT@'],
)

openmsx_files = custom_target(
  input: ['systems/msx/replay.tcl', 'systems/msx/replay_machine.tcl', '../NOTICE'],
  output: 'openmsx_files.c',
  command: [embed, 'openmsx_files', '@OUTPUT@', '@INPUT@'],
)

if not cross_libraries
  lua = dependency('lua5.4', 'lua-5.4', 'lua54', 'lua', version: ['>= 5.4', '< 5.5'], static: static)
  stb = dependency('stb', include_type: 'system', static: static, required: false)
  if not stb.found()
    # Debian has stb as a library. Most other systems have only its headers.
    if not compiler.has_header('stb_image.h')
      error('stb was not found. Install libstb-dev, or add -Dc_args=-IFOLDER for the folder of stb_image.h. See docs/installing.md.')
    endif
    stb = declare_dependency(link_with: static_library('stb', stb_source, c_args: ['-w', '-fwrapv'], gnu_symbol_visibility: 'hidden'))
  endif
  libraries = [
    stb,
    dependency('nettle', static: static),
    dependency('expat', static: static),
    dependency('uchardet', include_type: 'system', static: static),
    dependency('zlib', static: static),
    dependency('iconv'),
    compiler.find_library('m'),
  ]
  if static
    # Debian has no static cJSON, so that is built from its source package.
    cjson = static_library('cjson', get_option('cjson_source') / 'cJSON.c', c_args: '-w')
    libraries += declare_dependency(link_with: cjson, compile_args: '-isystem' + get_option('cjson_source'))
  else
    libraries += dependency('libcjson', include_type: 'system')
  endif
endif

if not windows and not linux_extras
  # With its compiler flags too, a change of the option would rebuild everything.
  libraries += dependency('threads').partial_dependency(link_args: true)
endif

# The Lua module gets its Lua from the program that loads it.
libraries += lua.partial_dependency(compile_args: true, includes: true)
host_library = static_library(
  'os', os_sources,
  c_args: linux_extras ? ['-D_GNU_SOURCE', '-DMSXTEST_LINUX_EXTRAS'] : [],
  dependencies: libraries,
  gnu_symbol_visibility: 'hidden',
)
internals = declare_dependency(
  link_with: static_library(
    'msxtest', sources, firmware, lua_library, luassert_modules, page_files, openmsx_files, templates,
    objects: host_library.extract_all_objects(recursive: false),
    dependencies: libraries,
    gnu_symbol_visibility: 'hidden',
  ),
  include_directories: '.',
  dependencies: libraries,
)
