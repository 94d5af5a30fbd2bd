master_sources += files(
  'diagram_dot.c',
  'diagram_matrix.c',
  'link_list.c',
  'model_text.c',
  'name_cells.c',
  'next_hop_table.c',
)
