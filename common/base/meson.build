common_sources += files(
  'arena.c',
  'error.c',
  'input.c',
  'interner.c',
  'memo.c',
  'memory.c',
  'numeral.c',
  'output.c',
  'rational.c',
  'suggestion.c',
)

# xxHash is inlined from its header.
common_libraries += [
  dependency('gmp'),
  dependency('libxxhash').partial_dependency(compile_args: true, includes: true),
  cc.find_library('m'),
]
