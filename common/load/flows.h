// The load of every link, kept up to date as risks fail and are restored.
//
// Amounts are whole numbers of a small unit, so nothing is ever rounded, and applying a difference gives just
// what routing anew would. If a switch cannot split its amount evenly, the unit is made finer and the step is
// done again: 10 to split three ways becomes 30, of a unit a third the size.
//
// With several periods, each entry of the arrays below is a series of amounts, one for each period. They
// share the routes, and the work of repairing those.
#pragma once

#include "common/base/tuning.h"
#include "common/load/order.h"
#include "common/load/question.h"

// For dividing exactly by multiplying: the divisor is 2^shift times an odd number with this inverse mod 2^64.
typedef struct {
  Limb inverse;
  unsigned shift;
  uint32_t exponent; // how many times the unit has been divided by it
} Divisor;

typedef struct {
  uint32_t target;
  Routes routes;
  SwitchOrder order;
} Destination;

typedef struct {
  SwitchOrder *order;
  SwitchIndex *earlier;
} Reordering;

// What a failure adds to the loads. In a large network it touches few of them.
typedef struct {
  Limb *amounts; // for each load; some are negative
  Limb *touched; // a bit for each load, which is set unless the amount is 0
} LoadDifference;

// How long the lists of things to put back were before a failure.
typedef struct {
  size_t changed, reordered;
} Checkpoint;

typedef struct Outbound Outbound;

typedef struct {
  const LoadQuestion *question;
  const RoutingGraph *graph;
  LinkState *state;
  VECTOR(Destination) destinations; // those inside the network
  Outbound *outbound;               // the others, or NULL
  size_t switch_count;
  size_t load_count;   // see peaks.h
  Handles attachments; // by link: the two loads that it adds to, if it crosses a LAN; empty if none does

  mpz_t scale;  // the units in a volume of 1
  mpz_t total;  // of all demands in the busiest period, in units; no amount is larger
  size_t width; // the limbs of an amount, which leave a bit for its sign
  size_t period_count;
  Limb *through; // by destination and then by switch: the amount that enters or passes there
  Limb *loads;   // a row of `load_count` for the intact network, and one more for each failure
  size_t row_count;
  LoadDifference differences[RISKS_TRIED_TOGETHER]; // of the risks last tried; those not yet needed are NULL

  // What to put back when a failure is restored.
  VECTOR(size_t) changed; // positions in `through`, which held the `earlier` amounts
  VECTOR(Limb) earlier;
  VECTOR(Reordering) reordered;
  VECTOR(Checkpoint) checkpoints; // by failure

  // Scratch for rerouting.
  Limb *pending; // by switch: the difference that it has yet to pass on; 0 between steps
  Limb *waiting; // a bit for each turn in an order, set if that switch may have something pending
  Limb *share;
  Divisor *divisors; // by number of links

  uint32_t missing_factor; // 0, or what the scale lacked in the step just done, whose amounts are then wrong
} Flows;

// Routes the demands in the intact network. Borrows both arguments.
Flows *flows_new(const LoadQuestion *question, const RoutingGraph *graph, uint32_t max_failures);
void flows_free(Flows *flows);

// Fails one more risk, and restores the latest. The first may change `scale` and `width`.
void flows_fail(Flows *flows, RiskIndex risk);
void flows_restore(Flows *flows);

// Finds the `differences` that each of these risks alone would make on top of the present failures, which is
// much cheaper than failing and restoring it. It too may change `scale` and `width`.
void flows_try_each(Flows *flows, IndexList risks);

static inline size_t failure_count(const Flows *flows) { return event_count(flows->state); }

// The limbs of an entry.
static inline size_t series_size(const Flows *flows) { return flows->period_count * flows->width; }

// Adds a series to one entry of an array.
ALWAYS_INLINE void add_to_entry(const Flows *flows, Limb *sums, size_t index, const Limb *more) {
  size_t size = series_size(flows);
  if (size == 1)
    sums[index] += *more;
  else
    for (size_t i = 0; i < size; i += flows->width)
      limbs_add(sums + index * size + i, sums + index * size + i, more + i, flows->width);
}

// The loads under the first so many of the present failures.
static inline Limb *loads_after(const Flows *flows, size_t failures) {
  return flows->loads + failures * flows->load_count * series_size(flows);
}

// A link's largest load over the periods, all of which it leaves in the flows' `share`, and the first period
// with it. The difference may be NULL.
const Limb *find_busiest(const Flows *flows, const Limb *before, const LoadDifference *difference,
                         size_t link, uint32_t *period);

// Writes the amounts of the demands from `first` to before `end`, one after another or by source.
void read_amounts(const Flows *flows, size_t first, size_t end, Limb *amounts, bool is_by_source);

// Multiplies `count` amounts that are not negative, in an array that it reallocates for `capacity` of them.
Limb *rescale_amounts(Limb *amounts, size_t count, size_t capacity, size_t width, size_t new_width,
                      mpz_srcptr factor);
