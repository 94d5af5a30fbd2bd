master_sources += files(
  'cache.c',
  'cache_entry.c',
  'cluster.c',
  'crew.c',
  'exchange.c',
  'job_key.c',
  'job_log.c',
  'jobs.c',
  'launcher.c',
  'ledger.c',
  'progress.c',
  'recruit.c',
  'round.c',
  'schedule.c',
  'tasks.c',
  'team.c',
)
master_libraries += dependency('threads')
