common_sources += files(
  'absorption.c',
  'approximate.c',
  'components.c',
  'contraction.c',
  'elimination.c',
  'exact.c',
  'horizon.c',
  'lifting.c',
  'modular.c',
  'pattern.c',
  'real.c',
  'reconstruction.c',
  'solver.c',
  'steps.c',
  'transposition.c',
)

amd = dependency('AMD', required: false)
common_libraries += amd.found() ? amd : cc.find_library('amd')
