#include "master/cluster/progress.h"

#include "common/base/clock.h"
#include "common/base/memory.h"
#include "common/base/ticker.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define FIRST_BAR_SECONDS 1.0
#define SECONDS_BETWEEN_BARS 0.2
#define FIRST_LINE_SECONDS 10.0
#define SECONDS_BETWEEN_LINES 30.0
#define ERASE_LINE "\r\033[K"

enum { BAR_WIDTH = 20, LONGEST_STATUS = 100, LONGEST_REPORT = 260 };

struct Progress {
  Ticker *ticker;
  bool on_terminal;
  double start;
  atomic_size_t done;
  pthread_mutex_t lock; // of all below, and of standard error
  bool hidden, bar_is_drawn;
  const char *phase, *noun;
  char status[LONGEST_STATUS]; // empty, or with a comma in front
  size_t done_at_once, total;
  double count_start;
};

// The thread allocates nothing, since memory may have run out.
static void write_duration(char *text, size_t size, double seconds) {
  long whole = (long)(seconds + 0.5);
  if (whole < 60)
    snprintf(text, size, "%ld s", whole);
  else if (whole < 3600)
    snprintf(text, size, "%ld min %02ld s", whole / 60, whole % 60);
  else
    snprintf(text, size, "%ld h %02ld min", whole / 3600, whole / 60 % 60);
}

static void write_report(const Progress *progress, char *report) {
  double now = clock_seconds();
  size_t done = atomic_load_explicit(&progress->done, memory_order_relaxed);
  bool has_pace = progress->total && done > progress->done_at_once;
  char duration[32];
  write_duration(duration, sizeof duration,
                 has_pace ? (now - progress->count_start) * (double)(progress->total - done) /
                                (double)(done - progress->done_at_once)
                          : now - progress->start);
  if (!progress->total) {
    snprintf(report, LONGEST_REPORT, "pnk: %s%s, %s so far", progress->phase, progress->status, duration);
    return;
  }
  char bar[BAR_WIDTH + 4] = "";
  if (progress->on_terminal)
    snprintf(bar, sizeof bar, "[%-*.*s] ", BAR_WIDTH, (int)(done * BAR_WIDTH / progress->total),
             "####################");
  snprintf(report, LONGEST_REPORT, "pnk: %s%s, %s%zu of %zu %ss done, %s %s", progress->phase,
           progress->status, bar, done, progress->total, progress->noun, duration,
           has_pace ? "left" : "so far");
}

static void draw(Progress *progress) {
  char report[LONGEST_REPORT];
  write_report(progress, report);
  if (!progress->on_terminal) {
    fprintf(stderr, "%s\n", report);
    return;
  }
  if (tcgetpgrp(STDERR_FILENO) > 0 && tcgetpgrp(STDERR_FILENO) != getpgrp()) // in the background
    return;
  struct winsize window = {0};
  ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
  fprintf(stderr, ERASE_LINE "%.*s", window.ws_col ? window.ws_col - 1 : LONGEST_REPORT, report);
  progress->bar_is_drawn = true;
}

static void erase(Progress *progress) {
  if (progress->bar_is_drawn)
    fputs(ERASE_LINE, stderr);
  progress->bar_is_drawn = false;
}

static double draw_unless_hidden(void *context) {
  Progress *progress = context;
  pthread_mutex_lock(&progress->lock);
  if (!progress->hidden)
    draw(progress);
  pthread_mutex_unlock(&progress->lock);
  return progress->on_terminal ? SECONDS_BETWEEN_BARS : SECONDS_BETWEEN_LINES;
}

Progress *progress_start(void) {
  const char *terminal = getenv("TERM");
  Progress *progress = allocate(1, sizeof *progress);
  *progress = (Progress){.on_terminal = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0),
                         .start = clock_seconds(),
                         .lock = PTHREAD_MUTEX_INITIALIZER,
                         .phase = "starting",
                         .hidden = true};
  progress->ticker = ticker_start(draw_unless_hidden, progress,
                                  progress->on_terminal ? FIRST_BAR_SECONDS : FIRST_LINE_SECONDS);
  if (progress->ticker)
    return progress;
  free(progress);
  return NULL;
}

void progress_stop(Progress *progress) {
  if (!progress)
    return;
  ticker_stop(progress->ticker);
  erase(progress);
  free(progress);
}

void progress_set_phase(Progress *progress, const char *phase) {
  if (!progress)
    return;
  pthread_mutex_lock(&progress->lock);
  progress->phase = phase;
  progress->hidden = false;
  pthread_mutex_unlock(&progress->lock);
}

void progress_set_status(Progress *progress, const char *status) {
  if (!progress)
    return;
  pthread_mutex_lock(&progress->lock);
  snprintf(progress->status, sizeof progress->status, "%s%s", status ? ", " : "", status ? status : "");
  pthread_mutex_unlock(&progress->lock);
}

void progress_begin_count(Progress *progress, const char *noun, size_t done, size_t total) {
  if (!progress)
    return;
  pthread_mutex_lock(&progress->lock);
  progress->noun = noun;
  progress->done = progress->done_at_once = done;
  progress->total = total;
  progress->count_start = clock_seconds();
  progress->hidden = false;
  pthread_mutex_unlock(&progress->lock);
}

// Only one thread writes the count.
void progress_advance(Progress *progress, size_t more) {
  if (progress)
    atomic_store_explicit(&progress->done, progress->done + more, memory_order_relaxed);
}

void progress_hide(Progress *progress) {
  if (!progress)
    return;
  pthread_mutex_lock(&progress->lock);
  erase(progress);
  progress->hidden = true;
  pthread_mutex_unlock(&progress->lock);
}

void progress_warn(Progress *progress, const char *warning) {
  if (progress) {
    pthread_mutex_lock(&progress->lock);
    erase(progress);
  }
  fprintf(stderr, "pnk: warning: %s\n", warning);
  if (progress)
    pthread_mutex_unlock(&progress->lock);
}
