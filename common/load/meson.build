common_sources += files(
  'findings.c',
  'flows.c',
  'load.c',
  'load_jobs.c',
  'load_wire.c',
  'odds.c',
  'order.c',
  'question.c',
  'reroute.c',
  'risk_order.c',
  'scenarios.c',
  'search.c',
)
