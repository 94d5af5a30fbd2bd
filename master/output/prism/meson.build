master_sources += files(
  'automaton.c',
  'disjoint.c',
  'expressions.c',
  'model_text.c',
  'names.c',
  'prism.c',
  'ranges.c',
  'resets.c',
  'variables.c',
)
