master_sources += files('diagram_dot.c', 'diagram_matrix.c', 'model_text.c')
master_sources += files('../next_hops/name_cells.c', '../next_hops/read_table.c', '../next_hops/write_table.c')
