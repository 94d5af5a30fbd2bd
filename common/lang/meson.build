common_sources += files('fields.c', 'program.c')
