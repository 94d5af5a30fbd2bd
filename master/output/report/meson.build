master_sources += files(
  'comparison_report.c',
  'csv.c',
  'delivery_report.c',
  'json.c',
  'number_text.c',
  'packet_text.c',
  'resilience_report.c',
  'run_report.c',
  'study_report.c',
  'table.c',
  'text.c',
  'writer.c',
)
