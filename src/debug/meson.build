sources += files(
  'call.c',
  'call_tracking.c',
  'coverage.c',
  'debugger.c',
  'explain.c',
  'explain_lines.c',
  'hooks.c',
  'last_write.c',
  'line_counts.c',
  'profiler.c',
  'write_watch.c',
  'writer.c',
)
