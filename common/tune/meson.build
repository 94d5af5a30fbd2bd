common_sources += files(
  'annealing.c',
  'chain_jobs.c',
  'exact_judge.c',
  'moves.c',
  'question.c',
  'search.c',
  'stretch.c',
  'take_back.c',
  'tune.c',
)
