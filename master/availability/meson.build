master_sources += files('interval_text.c', 'report.c', 'request.c', 'tables.c', 'title.c')
master_sources += files('../commands/availability.c', '../commands/availability_options.c')
master_libraries += declare_dependency(link_args: '-Wl,--undefined=availability_command')
