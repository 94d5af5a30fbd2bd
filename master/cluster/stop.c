#include "master/cluster/stop.h"

#include "common/base/clock.h"
#include "common/base/platform.h"

#include <signal.h>
#include <unistd.h>

// `timeout` signals both its child and their process group, so one interrupt may arrive twice.
#define ECHO_SECONDS 0.25

// A signal handler takes no context.
static volatile sig_atomic_t is_interrupted;
static double interrupted_at;
static struct sigaction usual_actions[2]; // of SIGINT and SIGTERM

static void note_interrupt(int number) {
  if (!is_interrupted) {
    interrupted_at = clock_seconds();
    is_interrupted = true;
  } else if (clock_seconds() > interrupted_at + ECHO_SECONDS) {
    sigaction(number, &usual_actions[number == SIGTERM], NULL);
    raise(number);
  }
}

static void catch_interrupt(int number) {
  struct sigaction *usual = &usual_actions[number == SIGTERM];
  if (sigaction(number, NULL, usual) == 0 && usual->sa_handler != SIG_IGN)
    sigaction(number, &(struct sigaction){.sa_handler = note_interrupt, .sa_flags = SA_RESTART}, NULL);
}

void stop_allow(Stop *stop, double seconds, bool is_under_mpirun) {
  if (!stop->is_allowed && platform_owns_process()) {
    catch_interrupt(SIGINT);
    if (is_under_mpirun)
      catch_interrupt(SIGTERM);
  }
  stop->is_allowed = true;
  stop->deadline = clock_seconds() + seconds;
}

// At the first rank's end mpirun would cut the master's second short.
static void end_unless_from_mpirun(int number, siginfo_t *sender, void *context) {
  (void)context;
  if (sender->si_pid == getppid())
    return;
  signal(number, SIG_DFL);
  raise(number);
}

void stop_leave_to_master(bool is_under_mpirun) {
  if (!platform_owns_process())
    return;
  signal(SIGINT, SIG_IGN);
  struct sigaction wary = {.sa_sigaction = end_unless_from_mpirun, .sa_flags = SA_SIGINFO | SA_RESTART};
  if (is_under_mpirun)
    sigaction(SIGTERM, &wary, NULL);
}

StopReason check_stop(Stop *stop, double now) {
  if (stop->is_allowed && !stop->reason)
    stop->reason = is_interrupted ? STOP_INTERRUPT : now >= stop->deadline ? STOP_TIME_LIMIT : NOT_STOPPED;
  return stop->reason;
}
