master_sources += files(
  'generators.c',
  'lookup.c',
  'outages.c',
  'read.c',
  'risk_lookup.c',
  'settings.c',
  'survey.c',
  'write_dot.c',
)
