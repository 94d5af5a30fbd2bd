#include "master/cluster/stop.h"

#include "common/base/clock.h"
#include "common/base/platform.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

// `timeout` signals both its child and their process group, so one interrupt may arrive twice.
#define ECHO_SECONDS 0.25

// A signal handler takes no context.
static volatile sig_atomic_t interrupt; // its signal, or 0
static double interrupted_at;
static struct sigaction usual_actions[2]; // of SIGINT and SIGTERM

static void note_interrupt(int number, siginfo_t *sender, void *context) {
  (void)context;
  bool may_be_ctrl_c = number == SIGINT || sender->si_pid == getppid();
  if (may_be_ctrl_c && !interrupt) {
    interrupted_at = clock_seconds();
    interrupt = number;
  } else if (!may_be_ctrl_c || clock_seconds() > interrupted_at + ECHO_SECONDS) {
    sigaction(number, &usual_actions[number == SIGTERM], NULL);
    raise(number);
  }
}

static void catch_interrupt(int number) {
  struct sigaction *usual = &usual_actions[number == SIGTERM];
  struct sigaction noting = {.sa_sigaction = note_interrupt, .sa_flags = SA_SIGINFO | SA_RESTART};
  if (sigaction(number, NULL, usual) == 0 && usual->sa_handler != SIG_IGN)
    sigaction(number, &noting, NULL);
}

void stop_allow(Stop *stop, double seconds, Launcher launcher) {
  if (!stop->is_allowed && platform_owns_process()) {
    catch_interrupt(SIGINT);
    if (is_started_by_mpirun(launcher))
      catch_interrupt(SIGTERM);
  }
  stop->is_allowed = true;
  stop->reason = stop->reason == STOP_TIME_LIMIT ? NOT_STOPPED : stop->reason;
  stop->launcher = launcher;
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

// Once it has signalled its ranks, Open MPI 5's mpirun passes on none of their output. So that goes straight
// to where its own does.
static void write_past_mpirun(int stream) {
  char path[64];
  snprintf(path, sizeof path, "/proc/%d/fd/%d", (int)getppid(), stream);
  int file = open(path, O_WRONLY | O_APPEND | O_NOCTTY | O_NONBLOCK); // a pipe may have lost its reader
  if (file < 0)
    return;
  fcntl(file, F_SETFL, O_APPEND);
  dup2(file, stream);
  close(file);
}

StopReason check_stop(Stop *stop, double now) {
  if (!stop->is_allowed || stop->reason)
    return stop->reason;
  int number = interrupt;
  stop->is_terminated = number == SIGTERM;
  if (stop->is_terminated && stop->launcher.is_prrte) {
    write_past_mpirun(STDOUT_FILENO);
    write_past_mpirun(STDERR_FILENO);
  }
  return stop->reason = number ? STOP_INTERRUPT : now >= stop->deadline ? STOP_TIME_LIMIT : NOT_STOPPED;
}
