unit_tests += {'risks': files('risks_test.c'), 'variant': files('variant_test.c')}
