unit_tests += {'output': files('output_test.c')}
