executable('z80_vectors', 'hardware/z80_vectors.c', dependencies: [internals, lua], build_by_default: false)
executable('digest', 'hardware/digest.c', dependencies: [internals, lua], build_by_default: false)

fuzz_targets = files('fuzz/basic.c', 'fuzz/entry.c', 'fuzz/guests.c', 'fuzz/math.c', 'fuzz/parsers.c')
executable('seeded', 'fuzz/seeded.c', fuzz_targets, dependencies: [internals, lua], build_by_default: false)
if meson.get_compiler('c').get_id() == 'clang'
  executable('fuzzer', fuzz_targets, dependencies: [internals, lua], link_args: '-fsanitize=fuzzer', build_by_default: false)
endif

# Only the unit tests need cmocka. Without it there is no such target, and those tests fail.
cmocka = dependency('cmocka', required: false)
if cmocka.found()
  unit_tests = files(
    'unit/compare.c', 'unit/counts.c', 'unit/dos_name.c', 'unit/fat.c', 'unit/fat_chain.c', 'unit/fixed.c',
    'unit/mapper_name.c', 'unit/other_computer.c', 'unit/overlay.c', 'unit/path.c', 'unit/pattern.c', 'unit/phasor.c',
    'unit/shell.c', 'unit/sight.c', 'unit/sort.c', 'unit/string_set.c', 'unit/suggest.c', 'unit/symbol_numbers.c', 'unit/text.c',
    'unit/text_file.c', 'unit/toy_computer.c', 'unit/volume.c', 'unit/win32_path.c', 'unit/z80_bus.c',
  )
  executable('unit_tests', 'unit/unit.c', unit_tests, dependencies: [internals, lua, cmocka], build_by_default: false)
endif
