common_sources += files('numbers.c', 'packing.c')
