master_sources += files(
  'announcements.c',
  'area_layout.c',
  'attachments.c',
  'database.c',
  'folder.c',
  'matches.c',
  'point_to_point.c',
  'subnets.c',
  'wiring.c',
  'wiring_draft.c',
)
