master_sources += files('inbox.c', 'kinds.c', 'mpi_channel.c', 'socket_channel.c', 'worker.c')
master_libraries += dependency('mpi', language: 'c')
