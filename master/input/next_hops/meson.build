master_sources += files('read_table.c')
