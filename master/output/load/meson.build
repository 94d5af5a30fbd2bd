master_sources += files('load_phrases.c', 'load_report.c', 'load_text.c', 'sampled_report.c')
