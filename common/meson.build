subdir('base')
platform_source = files('base/platform.c')
common_sources += platform_source
subdir('wire')
subdir('jobs')
subdir('network')
subdir('routing')
subdir('markov')
subdir('formula')
subdir('netkat/lang')
subdir('netkat/fdd')
subdir('netkat/wire')
subdir('netkat/compile')
subdir('netkat/model')
subdir('netkat/analysis')
subdir('availability')
subdir('availability/scenarios')
subdir('availability/connectivity')
subdir('load')
subdir('load/sampling')
subdir('tune')
subdir('tune/lanes')
subdir('tune/bound')
subdir('plan')

common_library = static_library(
  'pnk-common',
  common_sources,
  include_directories: root,
  dependencies: common_libraries,
)
common = declare_dependency(link_with: common_library, include_directories: root, dependencies: common_libraries)
