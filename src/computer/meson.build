sources += files(
  'call_stack.c',
  'cpu.c',
  'cpu_z80.c',
  'feedback.c',
  'findings.c',
  'history.c',
  'journal.c',
  'listing.c',
  'names.c',
  'observer.c',
  'playback.c',
)
