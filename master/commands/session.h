// One run of one command: its arguments, its ranks, and its output, which is held back until it is whole.
#pragma once

#include "master/analysis/engine.h"
#include "master/cluster/cluster.h"
#include "master/commands/arguments.h"
#include "master/report/document.h"

typedef struct Session {
  Arguments arguments;
  Cluster *cluster;
  Engine engine;
  Precision precision;
  FILE *out;
  Error error;
  bool is_refuted;
  double start_time, read_seconds, sweep_seconds;
  Json *document; // the answer, for commands that have one
} Session;

// Reads the arguments, runs the command, writes its output or its error, and returns the exit status.
ExitStatus run_session(Cluster *cluster, int argc, char **argv);

// Clears the error, and returns its status.
ExitStatus show_error(Error *error);

static inline const char *flag_value(const Session *session, Flag flag) {
  return session->arguments.flags[flag];
}

// For --stats: the input has been read.
void session_has_read(Session *session);

void session_warn(Session *session, const char *format, ...) __attribute__((format(printf, 2, 3)));

// Writes the session's document as the flags ask: as it is, through `as_rows` as CSV, or through `as_text`.
typedef void TextView(const Json *document, FILE *out);
typedef Json *RowView(const Json *document);
void session_report(Session *session, TextView *as_text, RowView *as_rows);
