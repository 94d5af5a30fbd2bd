unit_tests += {'arm-key': files('arm_key_test.c')}
