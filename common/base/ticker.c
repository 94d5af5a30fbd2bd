#include "common/base/ticker.h"

#include "common/base/clock.h"
#include "common/base/memory.h"
#include "common/base/output.h"
#include "common/base/platform.h"

#include <pthread.h>
#include <stdlib.h>

enum { STACK_BYTES = 1 << 20 };

struct Ticker {
  Tick *tick;
  void *context;
  double pause;
  pthread_t thread;
  pthread_mutex_t lock;
  pthread_cond_t stopping;
  bool is_stopped;
};

// False if it is stopped first.
static bool sleep_until_due(Ticker *ticker) {
  double due = clock_seconds() + ticker->pause;
  struct timespec deadline = {(time_t)due, (long)((due - (double)(time_t)due) * 1e9)};
  pthread_mutex_lock(&ticker->lock);
  while (!ticker->is_stopped &&
         pthread_cond_clockwait(&ticker->stopping, &ticker->lock, CLOCK_MONOTONIC, &deadline) == 0)
    continue;
  bool is_due = !ticker->is_stopped;
  pthread_mutex_unlock(&ticker->lock);
  return is_due;
}

static void *keep_ticking(void *context) {
  Ticker *ticker = context;
  while (sleep_until_due(ticker))
    ticker->pause = ticker->tick(ticker->context);
  return NULL;
}

Ticker *ticker_start(Tick *tick, void *context, double first_seconds) {
  if (!platform_owns_process())
    return NULL;
  Ticker *ticker = allocate(1, sizeof *ticker);
  *ticker = (Ticker){tick, context, first_seconds, .lock = PTHREAD_MUTEX_INITIALIZER,
                     .stopping = PTHREAD_COND_INITIALIZER};
  sigset_t before = hold_signals();
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, STACK_BYTES);
  bool has_started = pthread_create(&ticker->thread, &attributes, keep_ticking, ticker) == 0;
  pthread_attr_destroy(&attributes);
  restore_signals(&before);
  if (has_started)
    return ticker;
  free(ticker);
  return NULL;
}

void ticker_stop(Ticker *ticker) {
  if (!ticker)
    return;
  pthread_mutex_lock(&ticker->lock);
  ticker->is_stopped = true;
  pthread_cond_signal(&ticker->stopping);
  pthread_mutex_unlock(&ticker->lock);
  pthread_join(ticker->thread, NULL);
  free(ticker);
}
