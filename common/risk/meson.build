common_sources += files('demands.c', 'outage.c', 'repair.c', 'risk_name.c', 'risk_wire.c', 'risks.c')
