common_sources += files('diagram_table.c', 'encoder.c', 'field_order.c', 'program_table.c', 'saved.c', 'weights.c')
