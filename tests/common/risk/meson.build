unit_tests += {'repair': files('repair_test.c')}
