unit_tests += {'number-wire': files('numbers_test.c')}
