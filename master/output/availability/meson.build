master_sources += files(
  'exit_report.c',
  'interval_text.c',
  'pair_report.c',
  'report.c',
  'request.c',
  'tables.c',
  'title.c',
)
