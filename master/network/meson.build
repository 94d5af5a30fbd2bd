master_sources += files(
  '../commands/network_options.c',
  'assembly.c',
  'cell_numbers.c',
  'columns.c',
  'draft.c',
  'generators.c',
  'load.c',
  'lookup.c',
  'names.c',
  'oddities.c',
  'ports.c',
  'read_link_list.c',
  'rows.c',
  'spellings.c',
  'write_dot.c',
)

master_libraries += [dependency('libutf8proc'), cc.find_library('csv')]
