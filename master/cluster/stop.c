#include "master/cluster/stop.h"

#include "common/base/clock.h"
#include "common/base/platform.h"

#include <signal.h>

// `timeout` signals both its child and their process group, so one interrupt may arrive twice.
#define ECHO_SECONDS 0.25

// A signal handler takes no context.
static volatile sig_atomic_t is_interrupted;
static double interrupted_at;
static struct sigaction usual_action;

static void note_interrupt(int number) {
  if (!is_interrupted) {
    interrupted_at = clock_seconds();
    is_interrupted = true;
  } else if (clock_seconds() > interrupted_at + ECHO_SECONDS) {
    sigaction(number, &usual_action, NULL);
    raise(number);
  }
}

void stop_allow(Stop *stop, double seconds) {
  if (!stop->is_allowed && platform_owns_process() && sigaction(SIGINT, NULL, &usual_action) == 0 &&
      usual_action.sa_handler != SIG_IGN)
    sigaction(SIGINT, &(struct sigaction){.sa_handler = note_interrupt, .sa_flags = SA_RESTART}, NULL);
  stop->is_allowed = true;
  stop->deadline = clock_seconds() + seconds;
}

bool stop_is_due(Stop *stop, double now) {
  if (stop->is_allowed && !stop->reason)
    stop->reason = is_interrupted          ? STOPPED_BY_INTERRUPT
                   : now >= stop->deadline ? STOPPED_BY_DEADLINE
                                           : NOT_STOPPED;
  return stop->reason != NOT_STOPPED;
}
