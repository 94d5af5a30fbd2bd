master_sources += files(
  'number_formats.c',
  'package.c',
  'sheet_file.c',
  'workbook.c',
  'worksheet.c',
)

# minizip rather than libzip or libarchive, which bring libraries that add to the start of every run.
master_libraries += dependency('minizip')
