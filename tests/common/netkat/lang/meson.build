unit_tests += {'language': files('../../../support/random_program.c', 'language_test.c')}
