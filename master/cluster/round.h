// One pass over a Work. round.c drives it, recruit.c says when workers join, exchange.c talks to them,
// and ledger.c records what is done.
#pragma once

#include "master/cluster/cluster_internal.h"
#include "master/cluster/schedule.h"

// What sending a batch has cost.
typedef struct {
  size_t bytes;
  double seconds;
} Postage;

typedef struct {
  size_t sent, answered;
  Postage postage[BATCHES_AT_A_WORKER]; // a ring
} Correspondence;

typedef struct {
  Cluster *cluster;
  Work *work;
  Schedule *schedule;
  Correspondence *workers; // NULL until they are recruited
  double start, start_cpu;
  double next_recruiting, next_poll, last_flush; // moments
  size_t done;                                   // cached items aside
  double seconds;                                // that those took, on all ranks
  Error failure;                                 // of the first item known to fail,
  size_t failed_item;                            //   which is this one
  LogRow *log;                                   // a row for each item, or NULL
  Bytes scratch;
} Pass;

// Brings the workers in, starting them if need be, once that looks worth while.
void consider_recruiting(Pass *round, double now);
void note_waste(Pass *round, double now);

// These fail on a fault that ends the run at once.
bool send_due_batches(Pass *round, Error *error);
bool take_message(Pass *round, const Message *message, Error *error);

// Takes what it can from the cache, and schedules the rest.
void ledger_open(Pass *round);
// The items took `seconds` together.
void ledger_record(Pass *round, Span items, uint32_t rank, double seconds);
// Takes over `failure`, which is an item's own. Fails unless it is the input's fault.
bool ledger_record_failure(Pass *round, size_t item, uint32_t rank, Error *failure, Error *error);
void ledger_flush(Pass *round);
void ledger_close(Pass *round);
