common_sources += files(
  'arms.c',
  'diagram_table.c',
  'encoder.c',
  'field_order.c',
  'packing.c',
  'program_table.c',
  'saved.c',
  'weights.c',
)
