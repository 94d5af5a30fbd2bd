master_sources += files('load_report.c', 'load_text.c')
