wire_support = files('../../../support/random_program.c', 'samples.c')
unit_tests += {
  'wire-round-trip': files('round_trip_test.c') + wire_support,
  'wire-damage': files('damage_test.c') + wire_support,
  'saved': files('saved_test.c') + wire_support,
}
