lua_library = custom_target(
  input: files(
    'lib/msx.lua', 'lib/msx/actions.lua',
    'lib/msx/address.lua', 'lib/msx/assert.lua', 'lib/msx/attempt.lua', 'lib/msx/budget.lua',
    'lib/msx/check.lua', 'lib/msx/chips.lua', 'lib/msx/code.lua', 'lib/msx/controllers.lua',
    'lib/msx/driver.lua', 'lib/msx/format.lua', 'lib/msx/golden.lua', 'lib/msx/hook.lua',
    'lib/msx/hooks.lua', 'lib/msx/input.lua', 'lib/msx/machine.lua', 'lib/msx/machines.lua',
    'lib/msx/media.lua', 'lib/msx/memory.lua', 'lib/msx/midi.lua', 'lib/msx/picture.lua',
    'lib/msx/prototype.lua', 'lib/msx/routine.lua',
    'lib/msx/screen.lua', 'lib/msx/serial.lua', 'lib/msx/sound.lua',
    'lib/msx/spec.lua', 'lib/msx/sprites.lua', 'lib/msx/stable.lua', 'lib/msx/state.lua',
    'lib/msx/text.lua', 'lib/msx/time.lua', 'lib/msx/wait.lua', 'lib/msx/warning.lua',
    'lib/msx/failure.lua', 'lib/msx/reads.lua', 'lib/msx/view.lua', 'lib/msx/writes.lua',
    'lib/msx/lua/dataflow.lua', 'lib/msx/lua/distance.lua', 'lib/msx/lua/tokens.lua',
    'lib/msx/text/absence.lua', 'lib/msx/text/font.lua', 'lib/msx/text/methods.lua',
    'lib/msx/text/search.lua',
    'lib/msx/assertions.lua', 'lib/msx/busted.lua', 'lib/msx/busted_order.lua',
    'lib/msx/declare.lua', 'lib/msx/lifecycle.lua', 'lib/msx/luassert.lua', 'lib/msx/reach.lua',
    'lib/msx/sharing.lua', 'lib/msx/variables.lua', 'lib/msx/within.lua',
    'lib/msx/c/arithmetic.lua', 'lib/msx/c/branches.lua', 'lib/msx/c/cdb.lua', 'lib/msx/c/declarator.lua',
    'lib/msx/c/evaluate.lua', 'lib/msx/c/expression.lua', 'lib/msx/c/functions.lua', 'lib/msx/c/layout.lua',
    'lib/msx/c/location.lua', 'lib/msx/c/macros.lua', 'lib/msx/c/preprocess.lua', 'lib/msx/c/program.lua',
    'lib/msx/c/scope.lua', 'lib/msx/c/sources.lua', 'lib/msx/c/tokens.lua', 'lib/msx/c/types.lua',
    'lib/msx/c/unit.lua', 'lib/msx/c/values.lua', 'lib/msx/c/variables.lua',
  ),
  output: 'lua_library.c',
  command: [embed, 'lua_library', '@OUTPUT@', '@INPUT@', '--folder', meson.current_source_dir() / 'lib'],
)

# Older distributions install these only for older versions of Lua, though they work with any.
lua_folders = get_option('luassert_dir') == '' ? [] : [get_option('luassert_dir')]
if lua_folders.length() == 0
  foreach version : ['5.4', '5.3', '5.2', '5.1']
    lua_folders += ['/usr/share/lua' / version, '/usr/local/share/lua' / version]
  endforeach
endif
luassert_libraries = []
foreach name : ['luassert', 'say']
  foreach folder : lua_folders
    if import('fs').is_file(folder / name / 'init.lua') or import('fs').is_file(folder / name + '.lua')
      luassert_libraries += folder / name
      break
    endif
  endforeach
endforeach
if luassert_libraries.length() < 2
  warning('luassert or say is missing, so specs will have no spies, stubs, mocks or matchers.',
          'Install the package lua-luassert, or set -Dluassert_dir=FOLDER')
  luassert_libraries = []
endif
luassert_modules = custom_target(
  output: 'luassert_modules.c',
  command: [python, files('../ci/embed_luassert.py'), '@OUTPUT@', luassert_libraries],
)

# For editors: the annotations in these files give completion.
install_subdir('lib', install_dir: get_option('datadir') / 'msxtest' / 'lua', strip_directory: true)
