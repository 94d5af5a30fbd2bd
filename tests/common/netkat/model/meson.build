unit_tests += {'switches': files('switches_test.c'), 'fraction_table': files('fraction_table_test.c')}
