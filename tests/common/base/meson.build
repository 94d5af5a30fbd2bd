unit_tests += {'output': files('output_test.c')}
unit_tests += {'input': files('input_test.c')}
unit_tests += {'numbers': files('numbers_test.c'), 'tables': files('tables_test.c')}
unit_tests += {'weights': files('weights_test.c')}
