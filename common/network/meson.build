common_sources += files('topology.c')
