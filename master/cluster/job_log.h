// The record of a run that pnk-replay projects to other numbers of ranks: a CSV of each job's costs,
// and of the master's serial stretches between two rounds of jobs.
#pragma once

#include "common/base/error.h"
#include "common/base/vector.h"

#define JOB_LOG_HEADER                                                                                       \
  "kind,rank,seconds,batch_bytes,reply_bytes,encode_seconds,decode_seconds,worker_coding_seconds"

// A job's even share of its batch's costs.
typedef struct {
  double batch_bytes, reply_bytes;
  double encode_seconds, decode_seconds, worker_coding_seconds;
} Shipping;

typedef enum { LOGGED_NOTHING, LOGGED_JOB, LOGGED_SERIAL } LoggedKind;

typedef struct {
  LoggedKind kind;
  uint32_t rank;
  double seconds;
  Shipping shipping; // all 0 on rank 0
} LogRow;

typedef VECTOR(LogRow) JobLog;

bool write_job_log(const JobLog *log, const char *path, Error *error);

// `text` ends with a NUL. `name` is for messages.
bool parse_job_log(const char *name, const char *text, JobLog *log, Error *error);
