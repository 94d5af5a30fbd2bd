master_sources += files('peak_phrases.c', 'plan_report.c', 'tune_report.c')
