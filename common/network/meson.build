common_sources += files('soundness.c', 'topology.c', 'topology_decode.c', 'topology_encode.c')
