master_sources += files('../commands/network_options.c', 'demands.c', 'generators.c', 'load.c', 'lookup.c', 'write_dot.c')
