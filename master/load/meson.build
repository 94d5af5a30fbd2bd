master_sources += files('load_command.c', 'load_report.c', 'load_text.c')
