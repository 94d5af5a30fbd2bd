#include "master/cluster/ranks.h"

#include "common/base/activity.h"
#include "common/base/clock.h"
#include "common/base/platform.h"
#include "common/jobs/notice.h"
#include "master/cluster/job_control.h"
#include "master/cluster/stop.h"
#include "worker/worker.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

// A worker that has an eighth of a core sends a pulse this often.
#define DEFAULT_PATIENCE 2.0
// For a rank that is known to be silent, and for the launcher to pass on the answer.
#define BRIEF_FAREWELL_SECONDS 0.2

static void set_count(Ranks *ranks, uint32_t count) {
  ranks->each = reallocate(ranks->each, count, sizeof *ranks->each);
  ranks->jobs = reallocate(ranks->jobs, count, sizeof *ranks->jobs);
  ranks->peak_bytes = reallocate(ranks->peak_bytes, count, sizeof *ranks->peak_bytes);
  for (; ranks->count < count; ranks->count++) {
    ranks->each[ranks->count] = (Rank){0};
    ranks->jobs[ranks->count] = ranks->peak_bytes[ranks->count] = 0;
  }
}

static _Noreturn void work(Channel *channel, JobKinds kinds, bool is_under_mpirun) {
  stop_leave_to_master(is_under_mpirun);
  platform_exit((int)serve_master(channel, kinds));
}

static bool refuse_copies(Launcher launcher, uint32_t joined, Error *error) {
  if (launcher.is_first)
    return refuse_launcher(launcher, joined, error);
  clock_sleep(1); // a launcher may end all copies at the first bad exit, and so silence the one that explains
  platform_exit(STATUS_BAD_INPUT);
}

static bool can_start_mpi(Launcher launcher) {
  bool needs_pmi = launcher.kind == PMI_LAUNCHER || launcher.kind == SRUN_WITH_PMI;
  return launcher.kind != SRUN_WITHOUT_MPI && (!needs_pmi || mpi_speaks_pmi());
}

// Under another MPI's launcher, each copy takes itself for the only rank.
static bool join_mpi(Ranks *ranks, JobKinds kinds, uint32_t *count, Error *error) {
  if (!can_start_mpi(ranks->launcher))
    return refuse_copies(ranks->launcher, 1, error);
  double start = clock_seconds();
  uint32_t rank;
  if (!(ranks->channel = mpi_channel_new(tolerates_faults(ranks->launcher), &rank, count, error)))
    return false;
  if (ranks->launcher.copies && *count != ranks->launcher.copies) {
    ranks->channel->close(ranks->channel);
    return refuse_copies(ranks->launcher, *count, error);
  }
  if (rank)
    work(ranks->channel, kinds, is_started_by_mpirun(ranks->launcher));
  ranks->start_seconds = clock_seconds() - start;
  return true;
}

bool ranks_join(Ranks *ranks, const char *program, JobKinds kinds, Error *error) {
  Channel *channel = channel_to_local_master();
  if (channel)
    work(channel, kinds, false);
  *ranks = (Ranks){.local.program = program, .launcher = detect_launcher(), .patience = DEFAULT_PATIENCE};
  uint32_t count = 1;
  ranks->uses_mpi = ranks->launcher.copies != 1;
  if (ranks->uses_mpi && !join_mpi(ranks, kinds, &count, error))
    return false;
  set_count(ranks, count);
  char host[HOST_NAME_MAX + 1] = "";
  gethostname(host, sizeof host - 1);
  ranks->local.host = ranks->each[0].host = copy_string(host);
  if (platform_owns_process())
    local_workers_end_on_signals(&ranks->local);
  return true;
}

bool ranks_read_patience(Ranks *ranks, Error *error) {
  const char *text = getenv("PNK_PATIENCE");
  if (!text || !*text)
    return true;
  char *end;
  double seconds = strtod(text, &end);
  if (*end || !(seconds >= 1))
    return bad_input(error, "PNK_PATIENCE is '%s', and must be a number of seconds, at least 1", text);
  ranks->patience = seconds;
  return true;
}

bool ranks_grow(Ranks *ranks, uint32_t count, Error *error) {
  double start = clock_seconds();
  ranks->local.progress = ranks->progress;
  ranks->channel = local_workers_start(&ranks->local, count - 1, error);
  if (ranks->channel)
    set_count(ranks, count);
  ranks->start_seconds += clock_seconds() - start;
  return ranks->channel != NULL;
}

bool ranks_replace(Ranks *ranks, uint32_t rank) {
  Rank *worker = &ranks->each[rank];
  if (ranks->uses_mpi || worker->was_replaced || !local_workers_replace(&ranks->local, ranks->channel, rank))
    return false;
  loan_hold(&worker->input, NULL);
  *worker = (Rank){.host = worker->host, .was_replaced = true};
  return true;
}

char *ranks_name(const Ranks *ranks, uint32_t rank) {
  const char *host = ranks->each[ranks->uses_mpi ? rank : 0].host;
  return format_string("rank %u on %s", rank, host ? host : "an unknown host");
}

bool ranks_blame(const Ranks *ranks, uint32_t rank, Error *error) {
  char *name = ranks_name(ranks, rank);
  if (ranks->count > 1)
    error_prefix(error, "%s: ", name);
  free(name);
  return false;
}

static void warn_of(const Ranks *ranks, uint32_t rank, const char *trouble) {
  char *name = ranks_name(ranks, rank);
  char *warning = format_string("%s %s", name, trouble);
  progress_warn(ranks->progress, warning);
  free(warning);
  free(name);
}

void ranks_note_silence(Ranks *ranks, uint32_t rank) {
  Rank *worker = &ranks->each[rank];
  if (!worker->was_named_silent)
    warn_of(ranks, rank, "does not answer; other ranks repeat its jobs");
  worker->is_silent = worker->was_named_silent = true;
}

static void note_hangup(Ranks *ranks, uint32_t rank) {
  ranks->each[rank].is_gone = true;
  if (ranks->uses_mpi)
    warn_of(ranks, rank, "has ended; other ranks take its jobs");
  else
    local_workers_report_end(&ranks->local, rank);
}

static bool hear_notice(Ranks *ranks, const Message *message, Error *error) {
  Arena arena = {0};
  Notice notice;
  if (decode_notice(&message->bytes, &arena, &notice, error)) {
    free(ranks->each[message->peer].host);
    ranks->each[message->peer].host = copy_string(notice.host);
    ranks->peak_bytes[message->peer] = notice.peak_bytes;
    char *exhaustion =
        notice.is_out_of_memory ? describe_exhaustion() : NULL; // only the master knows the place
    if (notice.fault)
      run_failed(error, "%s%s", notice.fault, exhaustion ? exhaustion : "");
    free(exhaustion);
  } else {
    error_prefix(error, "sent a bad message: ");
  }
  arena_release(&arena);
  return !error->message;
}

bool ranks_hear(Ranks *ranks, const Message *message, Error *error) {
  Rank *worker = &ranks->each[message->peer];
  worker->is_silent = false;
  switch (message->kind) {
  case MESSAGE_NOTICE: return hear_notice(ranks, message, error) || ranks_blame(ranks, message->peer, error);
  case MESSAGE_HANGUP: note_hangup(ranks, message->peer); return true;
  case MESSAGE_PULSE:
  case MESSAGE_BEGUN: return true;
  case MESSAGE_REPLY:
    loan_hold(&worker->input, NULL);
    worker->stale_batches -= worker->stale_batches > 0;
    return true;
  case MESSAGE_INPUT_WANTED:
    if (!worker->input)
      break;
    ranks->channel->send(ranks->channel,
                         (Message){message->peer, MESSAGE_INPUT, worker->input->bytes, .is_lent = true});
    return true;
  default: break;
  }
  run_failed(error, "sent an unexpected message, of kind %u", message->kind);
  return ranks_blame(ranks, message->peer, error);
}

// A greeting that is late is heard with the first round.
void ranks_await_greetings(Ranks *ranks, Error *error) {
  double start = clock_seconds();
  for (uint32_t rank = 1; rank < ranks->count && !error->message;) {
    Message message;
    if (ranks->each[rank].host || ranks->each[rank].is_gone) {
      rank++;
    } else if (ranks->channel->receive(ranks->channel, ranks->patience, &message)) {
      ranks_hear(ranks, &message, error);
      RELEASE(message.bytes);
    } else {
      break;
    }
  }
  ranks->start_seconds += clock_seconds() - start;
}

// False if some worker does not take its leave in time. One that is in a long job keeps sending pulses, so
// those do not count.
static bool dismiss_workers(Ranks *ranks, bool has_failed) {
  double seconds = has_failed ? DEFAULT_PATIENCE : ranks->patience;
  uint32_t left = 0;
  for (uint32_t rank = 1; rank < ranks->count; rank++) {
    if (ranks->each[rank].is_gone)
      continue;
    ranks->channel->send(ranks->channel, (Message){.peer = rank, .kind = MESSAGE_STOP});
    seconds = ranks->each[rank].is_silent ? BRIEF_FAREWELL_SECONDS : seconds;
    left++;
  }
  Message message;
  for (double deadline = clock_seconds() + seconds;
       left && ranks->channel->receive(ranks->channel, deadline - clock_seconds(), &message);) {
    Rank *worker = &ranks->each[message.peer];
    if (message.kind == MESSAGE_HANGUP && !worker->is_gone)
      warn_of(ranks, message.peer, "has ended");
    if (!worker->is_gone && (message.kind == MESSAGE_STOP || message.kind == MESSAGE_HANGUP)) {
      worker->is_gone = true;
      left--;
    }
    RELEASE(message.bytes);
  }
  for (uint32_t rank = 1; rank < ranks->count && seconds != BRIEF_FAREWELL_SECONDS && !has_failed; rank++)
    if (!ranks->each[rank].is_gone)
      warn_of(ranks, rank, "does not answer, and the run ends without it");
  return !left;
}

static _Noreturn void end_without_workers(const Ranks *ranks, ExitStatus status) {
  if (!tolerates_faults(ranks->launcher))
    mpi_end_all_ranks(status);
  if (!have_launcher_kill_workers(ranks->count))
    progress_warn(ranks->progress, "mpirun will not end the other ranks, so end it yourself");
  platform_exit_at_once((int)status);
}

void ranks_leave(Ranks *ranks, ExitStatus status) {
  local_workers_end(&ranks->local);
  local_workers_end_on_signals(NULL);
  fflush(NULL);
  // An abort spares the user the banner of Open MPI 4 under an error message, but it would also kill a script
  // that called pnk. A failed check is an answer, and always ends in the ordinary way.
  bool has_failed = status > STATUS_REFUTED;
  if (has_failed && is_started_by_mpirun(ranks->launcher) && !ranks->launcher.is_prrte)
    mpi_end_all_ranks(status);
  if (ranks->uses_mpi && !dismiss_workers(ranks, has_failed))
    end_without_workers(ranks, status);
  for (uint32_t rank = 1; ranks->uses_mpi && rank < ranks->count; rank++)
    ranks->channel->send(ranks->channel, (Message){.peer = rank, .kind = MESSAGE_RELEASE});
  if (ranks->channel)
    ranks->channel->close(ranks->channel);
  for (uint32_t rank = 0; rank < ranks->count; rank++) {
    free(ranks->each[rank].host);
    loan_hold(&ranks->each[rank].input, NULL);
  }
  free(ranks->each);
  free(ranks->jobs);
  free(ranks->peak_bytes);
}
