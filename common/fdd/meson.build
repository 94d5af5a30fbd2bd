common_sources += files('action.c', 'fdd.c')
