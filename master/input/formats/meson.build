master_sources += files(
  'attributes.c',
  'detection.c',
  'dot_graph.c',
  'dot_label.c',
  'dot_lists.c',
  'dot_scanner.c',
  'dot_text.c',
  'gml_pairs.c',
  'graphml.c',
  'json_demands.c',
  'json_parser.c',
  'json_tree.c',
  'link_list.c',
  'link_list_header.c',
  'read_dot.c',
  'read_gml.c',
  'read_graphml.c',
  'read_node_link.c',
  'router_output.c',
  'typed_values.c',
)

# Expat rather than libxml2, which brings ICU and adds milliseconds to the start of every run.
expat = dependency('expat')
if cc.has_header_symbol('expat.h', 'XML_GetCurrentLineNumber64', dependencies: expat)
  master_libraries += declare_dependency(compile_args: '-DEXPAT_COUNTS_IN_64_BITS')
endif

master_libraries += [expat, dependency('yajl')]
