executable('z80_vectors', 'unit/z80_vectors.c', dependencies: [internals, lua], build_by_default: false)
