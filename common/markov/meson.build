common_sources += files(
  'absorption.c',
  'approximate.c',
  'bicgstab.c',
  'components.c',
  'contraction.c',
  'cyclic.c',
  'elimination.c',
  'exact.c',
  'exact_values.c',
  'horizon.c',
  'iteration.c',
  'krylov.c',
  'lifting.c',
  'lu.c',
  'modular.c',
  'ordering.c',
  'pattern.c',
  'peeling.c',
  'reconstruction.c',
  'refinement.c',
  'solver.c',
  'steps.c',
  'transposition.c',
)

# UMFPACK is loaded on first use, so the build takes only its headers.
amd = dependency('AMD', required: false)
umfpack = dependency('UMFPACK', required: false)
common_libraries += [
  amd.found() ? amd : cc.find_library('amd'),
  umfpack.found() ? umfpack.partial_dependency(compile_args: true, includes: true) : [],
  cc.find_library('dl', required: false),
]
