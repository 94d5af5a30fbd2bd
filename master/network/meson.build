master_sources += files(
  'assembly.c',
  'cell_numbers.c',
  'columns.c',
  'dot_parse.c',
  'dot_text.c',
  'dot_words.c',
  'draft.c',
  'generators.c',
  'gml_pairs.c',
  'graphml.c',
  'load.c',
  'names.c',
  'oddities.c',
  'ports.c',
  'read_dot.c',
  'read_gml.c',
  'read_graphml.c',
  'read_link_list.c',
  'rows.c',
  'spellings.c',
  'topology.c',
  'typed_values.c',
  'write_dot.c',
)

cgraph = dependency('libcgraph')
if cc.has_member('Agdisc_t', 'mem', prefix: '#include <cgraph.h>', dependencies: cgraph)
  master_libraries += declare_dependency(compile_args: '-DCGRAPH_TAKES_MEMORY')
endif

# Expat rather than libxml2, which brings ICU and adds milliseconds to the start of every run.
expat = dependency('expat')
if cc.has_header_symbol('expat.h', 'XML_GetCurrentLineNumber64', dependencies: expat)
  master_libraries += declare_dependency(compile_args: '-DEXPAT_COUNTS_IN_64_BITS')
endif

master_libraries += [cgraph, expat, dependency('libutf8proc'), cc.find_library('csv')]
