# pnk as the shared object that SimGrid loads once for each rank. Only the files named here are compiled again.
# The linker then has no use for their twins in the libraries, and takes all else from there.
simgrid = dependency('simgrid', required: false)
if not simgrid.found()
  subdir_done()
endif

shared_library(
  'pnk-simulated',
  ['../../master/main.c', platform_source, get_variable('mpi_sources', files('../../worker/mpi_channel.c'))],
  name_prefix: '',
  c_args: ['-DPNK_SIMULATED', '-I' + simgrid.get_variable('includedir') / 'smpi'],
  link_args: '-Wl,-Bsymbolic', # calls within pnk are direct, as in the executable
  dependencies: [simgrid, master],
  build_by_default: false,
)
