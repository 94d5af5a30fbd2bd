unit_tests += {'sheets': files('sheet_test.c')}
