unit_tests += {'prism': files('prism_test.c')}
