unit_tests += {'study': files('study_wire_test.c')}
