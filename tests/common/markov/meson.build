unit_tests += {
  'absorption': files('absorption_test.c', 'chains.c'),
  'cyclic': files('chains.c', 'cyclic_test.c'),
  'residues': files('chains.c', 'residues_test.c'),
  'steps': files('chains.c', 'steps_test.c'),
}
