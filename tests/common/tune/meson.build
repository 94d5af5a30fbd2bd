unit_tests += {'judges': files('judges_test.c')}
