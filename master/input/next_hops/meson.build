master_sources += files('name_cells.c', 'read_table.c')
