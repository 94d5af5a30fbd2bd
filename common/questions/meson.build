common_sources += files('answer_wire.c', 'engine_choice.c', 'question_jobs.c')
