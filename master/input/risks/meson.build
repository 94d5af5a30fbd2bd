master_sources += files(
  'customer_columns.c',
  'demand_list.c',
  'demand_matrix.c',
  'demand_sheet.c',
  'group_lists.c',
  'group_sheet.c',
  'length_bound.c',
)
