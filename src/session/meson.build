sources += files(
  'boot.c',
  'faults.c',
  'fork.c',
  'hang.c',
  'input.c',
  'lines.c',
  'observer.c',
  'recorder.c',
  'screen.c',
  'session.c',
  'snapshot.c',
  'timeline.c',
)
