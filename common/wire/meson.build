common_sources += files(
  'arms.c',
  'batch.c',
  'diagram_table.c',
  'encoder.c',
  'field_order.c',
  'notice.c',
  'packing.c',
  'program_table.c',
  'reply.c',
  'saved.c',
  'weights.c',
)
