common_sources += files('link_state.c', 'network_wire.c', 'next_hops.c', 'routes.c', 'schemes.c', 'shortest_paths.c')
