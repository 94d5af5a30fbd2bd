common_sources += files(
  'arm_jobs.c',
  'arm_key.c',
  'batch.c',
  'cache_key.c',
  'in_process.c',
  'kinds.c',
  'notice.c',
  'relay.c',
  'reply.c',
)
