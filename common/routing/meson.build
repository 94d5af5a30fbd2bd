common_sources += files('dijkstra.c', 'distances.c', 'graph.c', 'ingress.c', 'next_hops.c', 'schemes.c')
