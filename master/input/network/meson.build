master_sources += files(
  'generators.c',
  'lookup.c',
  'read.c',
  'survey.c',
  'write_dot.c',
)
