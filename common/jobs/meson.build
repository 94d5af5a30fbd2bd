common_sources += files('activity.c', 'arm_jobs.c', 'arm_key.c', 'cache_key.c', 'in_process.c', 'kinds.c')
common_sources += files('../base/deep_stack.c', '../base/footprint.c')
