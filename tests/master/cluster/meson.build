unit_tests += {
  'scheduler': files('scheduler_test.c'),
  'broadcast': files('broadcast_test.c'),
  'cache': files('cache_test.c'),
  'worker': files('worker_test.c'),
}
