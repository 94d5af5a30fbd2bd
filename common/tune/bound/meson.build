common_sources += files('bound.c', 'bound_jobs.c', 'cuts.c', 'free_routing.c', 'prices.c')
