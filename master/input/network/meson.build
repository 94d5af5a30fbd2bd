master_sources += files(
  'edits.c',
  'exit_book.c',
  'exit_links.c',
  'generators.c',
  'lookup.c',
  'outages.c',
  'read.c',
  'risk_lookup.c',
  'settings.c',
  'settings_sheet.c',
  'survey.c',
  'write_dot.c',
)
