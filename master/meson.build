subdir('network')
subdir('routing')
subdir('cluster')
subdir('prism')
subdir('export')
subdir('commands')

master_library = static_library('pnk-master', master_sources, dependencies: [common, master_libraries])
master = declare_dependency(link_with: master_library, dependencies: [common, master_libraries])
