unit_tests += {'availability': files('search_test.c')}
