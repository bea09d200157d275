sources += files(
  'compare.c',
  'likeness.c',
  'picture.c',
  'png.c',
  'sheet.c',
)
