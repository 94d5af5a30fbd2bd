trials = files('../../../support/arithmetic.c', '../../../support/interpreter.c', '../../../support/random_program.c', 'shrink.c', 'trial.c')
unit_tests += {
  'compiler': trials + files('compiler_test.c', 'expansion.c', 'shapes.c'),
  'flags': trials + files('flags_test.c'),
  'laws': trials + files('laws_test.c'),
  'reciprocal': files('reciprocal_test.c'),
  'scale': files('scale_test.c'),
  'simplification': trials + files('simplification_test.c'),
  'verdicts': trials + files('verdicts_test.c'),
}
unit_tests += {'arm-key': files('arm_key_test.c')}
