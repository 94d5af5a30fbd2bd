master_sources += files(
  'inbox.c',
  'kinds.c',
  'mpi_channel.c',
  'pulse.c',
  'relaying.c',
  'socket_channel.c',
  'worker.c',
)
master_libraries += mpi
