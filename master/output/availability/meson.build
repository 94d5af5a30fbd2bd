master_sources += files('interval_text.c', 'report.c', 'request.c', 'tables.c', 'title.c')
