master_sources += files('demand_matrix.c', 'demand_sheet.c', 'group_sheet.c')
