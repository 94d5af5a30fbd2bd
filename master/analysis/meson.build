master_sources += files('delivery.c', 'engine.c', 'lost_trip.c', 'relation.c', 'resilience.c', 'study.c', 'study_wire.c')
