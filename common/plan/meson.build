common_sources += files(
  'choice_jobs.c',
  'choices.c',
  'local_search.c',
  'plan.c',
  'question.c',
  'question_wire.c',
)
