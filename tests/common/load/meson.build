unit_tests += {'load': files('load_test.c'), 'sampling': files('sampling_test.c')}
