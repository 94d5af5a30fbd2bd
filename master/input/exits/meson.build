master_sources += files(
  'attributes.c',
  'bgp_json.c',
  'bgp_log.c',
  'bgp_path.c',
  'bgp_routes.c',
  'exit_sheet.c',
  'exit_table.c',
  'route_rows.c',
  'sessions.c',
  'switch_cells.c',
)
