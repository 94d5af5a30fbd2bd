unit_tests += {
  'absorption': files('absorption_test.c', 'chains.c'),
  'cyclic': files('chains.c', 'cyclic_test.c'),
  'steps': files('chains.c', 'steps_test.c'),
}
