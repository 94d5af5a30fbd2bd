// One run of one command: its arguments, its ranks, and its output, which is held back until it is whole.
#pragma once

#include "common/netkat/analysis/engine.h"
#include "master/cluster/cluster.h"
#include "master/commands/arguments.h"
#include "master/input/network_input.h"
#include "master/output/report/views.h"

typedef struct Session {
  Arguments arguments;
  Cluster *cluster;
  NetworkInput *network; // NULL until read_network()
  ColumnRules rules;
  Interner *pipes;      // NULL but in `diff`
  Ledger *ledger;       // NULL but in `inspect`
  char *strict_warning; // under --strict: the first warning about an input, which fails the run
  Interner warnings;    // those given so far, since a file may be read more than once
  Engine engine;
  Precision precision;
  FILE *out;
  Error error;
  bool is_refuted, has_warned_of_abtypes;
  // On the clock: the start, the end of reading, and the start of the report, or 0 until then.
  double start_time, read_time, answer_time;
} Session;

// Reads the arguments, runs the command, writes its output or its error, and returns the exit status.
ExitStatus run_session(Cluster *cluster, int argc, char **argv);

// Clears the error, and returns its status.
ExitStatus show_error(Error *error);

static inline const char *flag_value(const Session *session, Flag flag) {
  return session->arguments.flags[flag];
}

static inline const char *flag_or(const Session *session, Flag flag, const char *fallback) {
  return flag_value(session, flag) ? flag_value(session, flag) : fallback;
}

// Fails if an output of this run would replace that file. Operands and flags are protected already.
bool session_protect_input(Session *session, const char *input);

// For --stats: the input has been read. Call it again after each further file.
void session_has_read(Session *session);

// The first is for a warning about an input, which --strict makes an error.
void session_warn(Session *session, const char *format, ...) __attribute__((format(printf, 2, 3)));
void session_note(Session *session, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Fails if --strict has met a warning.
bool session_is_unwarned(Session *session);

// Writes the result as text, JSON or CSV, as the flags ask.
void session_report(Session *session, const Views *views, const void *result);
