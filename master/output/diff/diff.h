// The answers of `load` and `availability` for two networks, and what differs between them.
#pragma once

#include "master/input/network_input.h"
#include "master/output/availability/request.h"
#include "master/output/load/load_report.h"

typedef enum { BEFORE, AFTER, SIDE_COUNT } When;

typedef struct {
  NetworkInput *network;
  Handles names; // by switch: a number that is the same on both sides for the same label
  LoadResult load;
  AvailabilityRequest availability; // it has one task
  bool *is_cut_off;                 // by pair, with nothing else failed; NULL if none is
} DiffSide;

typedef struct {
  const LinkLoad *sides[SIDE_COUNT]; // NULL where there is no such link
  double rise;                       // of its worst utilisation, or of its worst load without capacities
  bool is_worse, is_regression;
} LinkChange;

typedef struct {
  uint32_t rows[SIDE_COUNT];
  double rise; // of its unavailability
  bool is_worse, is_regression;
  bool is_cut_off; // and was not
} PairChange;

// It owns what it points to. Zeroed, it is empty.
typedef struct {
  DiffSide sides[SIDE_COUNT];
  bool has_loads;
  char *title;
  // Regressions come first, then the rest of what is worse, and then what is better; in each, the most first.
  VECTOR(LinkChange) links;
  VECTOR(PairChange) pairs;
  size_t link_regressions, pair_regressions;
} Diff;

void diff_release(Diff *diff);

static inline AvailabilityTask *task_of(const DiffSide *side) { return side->availability.tasks.items; }

// Fills in the `names` of both sides.
void name_switches(Diff *diff);

// Both need the answers.
void find_link_changes(Diff *diff);
void find_pair_changes(Diff *diff);

// Of two changes of one kind, as qsort wants it.
#define ORDER_CHANGES(a, b)                                                                                  \
  ((a)->is_regression != (b)->is_regression ? ORDER((b)->is_regression, (a)->is_regression)                  \
   : (a)->is_worse != (b)->is_worse         ? ORDER((b)->is_worse, (a)->is_worse)                            \
                                            : ORDER(fabs((b)->rise), fabs((a)->rise)))

// Of a Diff.
extern const Views DIFF_VIEWS;
void write_diff_text(const void *result, FILE *out);

// Of a table for people. A row may stand for a change in each direction.
static inline size_t shown_rows(bool are_worse) { return are_worse ? 10 : 5; }
