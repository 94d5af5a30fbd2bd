unit_tests += {'output': files('output_test.c')}
unit_tests += {'input': files('input_test.c')}
