master_sources += files('load_command.c', 'load_report.c', 'load_text.c')
master_libraries += declare_dependency(link_args: '-Wl,--undefined=load_command')
