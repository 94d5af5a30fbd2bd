unit_tests += {'risks': files('risks_test.c')}
