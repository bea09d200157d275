executable('z80_vectors', 'unit/z80_vectors.c', dependencies: internals, build_by_default: false)
