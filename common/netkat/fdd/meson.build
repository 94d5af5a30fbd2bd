common_sources += files(
  'action.c',
  'branching.c',
  'comparison.c',
  'domain.c',
  'fdd.c',
  'mapping.c',
  'matching.c',
  'sequence.c',
)
