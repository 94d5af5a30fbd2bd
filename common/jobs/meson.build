common_sources += files('activity.c', 'in_process.c', 'kinds.c')
