unit_tests += {'routing': files('routing_test.c')}
unit_tests += {'repair': files('repair_test.c')}
