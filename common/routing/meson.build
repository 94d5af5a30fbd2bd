common_sources += files('link_state.c', 'next_hops.c', 'routes.c', 'scheme_wire.c', 'schemes.c', 'shortest_paths.c')
