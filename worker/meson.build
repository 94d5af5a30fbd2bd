master_sources += files('footprint.c', 'mpi_channel.c', 'socket_channel.c', 'worker.c', 'workshop.c')
master_libraries += dependency('mpi', language: 'c')
