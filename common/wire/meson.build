common_sources += files('packing.c', 'weights.c')
