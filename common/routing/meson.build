common_sources += files('distances.c', 'ingress.c', 'model.c', 'port_choice.c', 'schemes.c')
