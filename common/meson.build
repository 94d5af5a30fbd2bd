subdir('base')
platform_source = files('base/platform.c')
common_sources += platform_source
subdir('lang')
subdir('fdd')
subdir('markov')
subdir('compile')
subdir('wire')
subdir('jobs')
subdir('network')
subdir('routing')
subdir('model')
subdir('analysis')
subdir('risk')
subdir('availability')
subdir('connectivity')
subdir('questions')
subdir('load')

common_library = static_library(
  'pnk-common',
  common_sources,
  include_directories: root,
  dependencies: common_libraries,
)
common = declare_dependency(link_with: common_library, include_directories: root, dependencies: common_libraries)
