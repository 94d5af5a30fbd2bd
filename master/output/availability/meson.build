master_sources += files(
  'interval_text.c',
  'pair_report.c',
  'report.c',
  'request.c',
  'tables.c',
  'title.c',
)
