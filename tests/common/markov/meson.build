unit_tests += {
  'absorption': files('absorption_test.c', 'chains.c'),
  'steps': files('chains.c', 'steps_test.c'),
}
