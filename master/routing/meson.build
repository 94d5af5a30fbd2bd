master_sources += files('distances.c', 'ingress.c', 'model.c', 'model_text.c', 'schemes.c')
