common_sources += files(
  'answer.c',
  'answer_wire.c',
  'engine_choice.c',
  'formula.c',
  'pair_classes.c',
  'parts.c',
  'question.c',
  'question_jobs.c',
  'question_wire.c',
  'sameness.c',
  'service_levels.c',
  'summary.c',
)
