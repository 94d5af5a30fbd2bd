unit_tests += {'load': files('load_test.c')}
