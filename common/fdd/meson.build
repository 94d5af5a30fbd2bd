common_sources += files('action.c', 'branching.c', 'comparison.c', 'domain.c', 'fdd.c', 'matching.c', 'sequence.c')
