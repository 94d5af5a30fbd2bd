common_sources += files(
  'activity.c',
  'arena.c',
  'circuit.c',
  'deep_stack.c',
  'error.c',
  'footprint.c',
  'huge_pages.c',
  'index_lists.c',
  'input.c',
  'interner.c',
  'memo.c',
  'memory.c',
  'numeral.c',
  'output.c',
  'rational.c',
  'real.c',
  'simd/simd.c',
  'suggestion.c',
  'ticker.c',
  'weight.c',
)

# GMP has a pkg-config file from 6.2 on.
gmp = dependency('gmp', required: false)

# xxHash is inlined from its header.
common_libraries += [
  gmp.found() ? gmp : cc.find_library('gmp', has_headers: 'gmp.h'),
  dependency('libxxhash').partial_dependency(compile_args: true, includes: true),
  cc.find_library('m'),
]
