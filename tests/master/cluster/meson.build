unit_tests += {
  'schedule': files('schedule_test.c'),
  'cache': files('cache_test.c'),
  'job-key': files('job_key_test.c'),
  'worker': files('worker_test.c'),
}
