master_sources += files(
  'cell_numbers.c',
  'cells.c',
  'failure_columns.c',
  'figures.c',
  'header.c',
  'names.c',
  'quantity.c',
  'rows.c',
  'sheet.c',
  'titles.c',
)

master_libraries += [dependency('libutf8proc'), cc.find_library('csv')]
