common_sources += files(
  'answer.c',
  'answer_wire.c',
  'engine_choice.c',
  'formula.c',
  'parts.c',
  'question.c',
  'question_jobs.c',
  'question_wire.c',
  'summary.c',
)
