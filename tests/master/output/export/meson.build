unit_tests += {'diagram-export': files('diagram_test.c')}
