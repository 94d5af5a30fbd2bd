master_sources += files('demands.c', 'generators.c', 'load.c', 'lookup.c', 'write_dot.c')
