sources = files(
  'base/alloc.c', 'base/error.c', 'base/file.c', 'base/path.c', 'base/sha1.c', 'base/suggest.c',
  'base/text.c',
  'formats/mapper_name.c', 'formats/rom.c', 'formats/symbols.c',
  'image/compare.c', 'image/picture.c', 'image/png.c', 'image/sheet.c',
  'chips/flash.c', 'chips/ppi.c', 'chips/psg.c', 'chips/rtc.c', 'chips/scc.c', 'chips/vdp.c',
  'chips/vdp_command.c', 'chips/vdp_draw.c', 'chips/vdp_layout.c', 'chips/vdp_pixels.c',
  'chips/vdp_registers.c', 'chips/vdp_slots.c', 'chips/vdp_sprites.c', 'chips/vdp_status.c',
  'chips/vdp_timing.c', 'chips/z80.c', 'chips/z80_bulk.c',
  'msx/action.c', 'msx/cartridge.c', 'msx/history.c', 'msx/idle.c', 'msx/keyboard.c',
  'msx/mappers_classic.c', 'msx/mappers_modern.c', 'msx/memory.c', 'msx/msx.c', 'msx/overlay.c',
  'msx/ports.c', 'msx/profile.c', 'msx/wait_loop.c',
  'probe/boot.c', 'probe/findings.c', 'probe/input.c', 'probe/key_watch.c',
  'probe/mapper_guess.c', 'probe/moment.c', 'probe/output.c', 'probe/program.c', 'probe/screen.c',
  'probe/screen_text.c', 'probe/session.c', 'probe/watchdog.c',
  'lua/chips.c', 'lua/core.c', 'lua/machine.c', 'lua/memory.c', 'lua/picture.c', 'lua/script.c',
  'report/console.c', 'report/json.c', 'report/report.c', 'report/result.c',
  'runner/batch.c', 'runner/golden.c', 'runner/specs.c', 'runner/suite.c', 'runner/test_run.c',
  'runner/timeline.c',
  'cli/batch.c', 'cli/command.c', 'cli/diff.c', 'cli/flags.c', 'cli/info.c', 'cli/project.c',
  'cli/run.c', 'cli/shot.c', 'cli/test.c',
)

firmware = custom_target(
  input: 'msx/firmware.sha256',
  output: 'firmware.c',
  command: [embed, 'firmware', '@OUTPUT@', get_option('cbios_dir'), '@INPUT@'],
)

libraries = [
  dependency('lua5.4', 'lua-5.4', 'lua54'),
  dependency('libcjson', include_type: 'system'),
  dependency('stb', include_type: 'system'),
  dependency('nettle'),
]

internals = declare_dependency(
  link_with: static_library('msxtest', sources, firmware, lua_library, dependencies: libraries),
  include_directories: '.',
  dependencies: libraries,
)
