unit_tests += {'diagrams': files('operations_test.c')}
