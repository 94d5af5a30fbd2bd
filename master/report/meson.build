master_sources += files('analysis_text.c', 'csv.c', 'document.c', 'program_text.c', 'table.c')
master_libraries += dependency('json-c')
