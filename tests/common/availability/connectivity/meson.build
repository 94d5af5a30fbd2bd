unit_tests += {
  'connectivity': files('connectivity_test.c', 'enumeration.c', 'samples.c'),
  'connectivity-rounds': files('rounds_test.c', 'samples.c'),
}
