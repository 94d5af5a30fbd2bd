master_sources += files(
  'dot_parse.c',
  'dot_text.c',
  'dot_words.c',
  'gml_pairs.c',
  'graphml.c',
  'read_dot.c',
  'read_gml.c',
  'read_graphml.c',
  'typed_values.c',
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

master_libraries += [cgraph, expat]
