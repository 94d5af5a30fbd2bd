master_sources += files(
  'analyze.c',
  'arguments.c',
  'catalogue.c',
  'compare.c',
  'export.c',
  'help.c',
  'model_options.c',
  'run.c',
  'session.c',
  'source.c',
  'stats.c',
  'traffic_options.c',
)
