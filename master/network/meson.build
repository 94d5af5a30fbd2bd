master_sources += files(
  '../commands/network_options.c',
  'assembly.c',
  'columns.c',
  'draft.c',
  'generators.c',
  'load.c',
  'lookup.c',
  'oddities.c',
  'ports.c',
  'read_link_list.c',
  'spellings.c',
  'write_dot.c',
)

