common_sources += files('distances.c', 'graph.c', 'ingress.c', 'model.c', 'next_hops.c', 'port_choice.c', 'schemes.c')
