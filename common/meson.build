subdir('base')
subdir('lang')
subdir('fdd')
subdir('markov')
subdir('compile')
subdir('wire')

common_library = static_library(
  'pnk-common',
  common_sources,
  include_directories: root,
  dependencies: common_libraries,
)
common = declare_dependency(link_with: common_library, include_directories: root, dependencies: common_libraries)
