common_sources += files(
  'dijkstra.c',
  'distances.c',
  'link_state.c',
  'next_hops.c',
  'scheme_wire.c',
  'schemes.c',
  'shortest_paths.c',
)
