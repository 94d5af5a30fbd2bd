unit_tests += {'switches': files('switches_test.c')}
