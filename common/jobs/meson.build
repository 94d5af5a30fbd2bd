common_sources += files('batch.c', 'cache_key.c', 'in_process.c', 'notice.c', 'relay.c', 'reply.c')
