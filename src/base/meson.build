sources += files(
  'alloc.c',
  'counts.c',
  'error.c',
  'fixed.c',
  'json.c',
  'overlay.c',
  'phasor.c',
  'sha1.c',
  'sort.c',
  'string_set.c',
  'suggest.c',
  'text.c',
)
