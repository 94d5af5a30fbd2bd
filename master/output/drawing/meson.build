master_sources += files(
  'dot_source.c',
  'drawing.c',
  'graphviz.c',
  'legend.c',
  'plot.c',
  'shades.c',
  'xml_text.c',
)
