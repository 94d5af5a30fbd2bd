master_sources += files('network_input.c')
