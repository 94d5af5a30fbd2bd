master_sources += files('distances.c', 'ingress.c', 'model.c', 'model_text.c', 'port_choice.c', 'schemes.c')
