master_sources += files(
  'demand_list.c',
  'demand_matrix.c',
  'demand_sheet.c',
  'group_lists.c',
  'group_sheet.c',
)
