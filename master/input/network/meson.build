master_sources += files('demands.c', 'generators.c', 'lookup.c', 'read.c', 'write_dot.c')
