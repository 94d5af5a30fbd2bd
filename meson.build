project(
  'pnk',
  'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=0.61',
  default_options: ['c_std=c17', 'warning_level=2', 'buildtype=release', 'b_asneeded=true'],
)

cc = meson.get_compiler('c')
add_project_arguments('-D_GNU_SOURCE', '-DPNK_VERSION="@0@"'.format(meson.project_version()), language: 'c')
# The libraries are position-independent, for the simulator. That must not keep their functions from being inlined.
add_project_arguments(cc.get_supported_arguments('-fno-semantic-interposition'), language: 'c')
root = include_directories('.')

# Each folder adds its sources, and the outside libraries that it hides, to these lists.
common_sources = []
common_libraries = []
master_sources = []
master_libraries = []

subdir('packaging/dependencies')
subdir('proto')
subdir('common')
subdir('worker')
subdir('master')

# Declared here, and not beside its source, so that it lands at the top of the build folder.
executable('pnk', 'master/main.c', dependencies: master, install: true)
executable('pnk-replay', 'scripts/bench/replay.c', dependencies: master)

subdir('scripts/simulator')
subdir('packaging')
subdir('python')
subdir('tests')
