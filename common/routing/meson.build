common_sources += files('distances.c', 'graph.c', 'ingress.c', 'next_hops.c', 'schemes.c')
