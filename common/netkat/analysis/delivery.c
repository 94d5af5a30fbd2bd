// Sums up the switches' losses. Unless the numbers are exact or tiny, it computes with floats alone.
#include "common/netkat/analysis/delivery.h"

#include <assert.h>
#include <string.h>

// Rounding errors must not decide the order of switches that are alike, so the last bits are ignored. The
// bits of non-negative doubles are ordered as their values.
static uint64_t without_noise(double value) {
  enum { NOISY_BITS = 13 }; // leaves 40, which is well beyond the promised 1e-9
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  return (bits + (1U << (NOISY_BITS - 1))) >> NOISY_BITS;
}

static int compare_roughly(Number a, Number b) {
  return a.fraction || b.fraction ? number_compare(a, b)
                                  : ORDER(without_noise(a.value), without_noise(b.value));
}

static int worst_first(const void *a, const void *b) {
  const SwitchLoss *left = a;
  const SwitchLoss *right = b;
  int order = compare_roughly(right->loss, left->loss);
  if (!order && !left->loss.is_exact)
    order = compare_roughly(left->delivery, right->delivery);
  return order ? order : ORDER(left->at, right->at);
}

typedef Number Side(const SwitchLoss *entry);
static Number loss_of(const SwitchLoss *entry) { return entry->loss; }
static Number delivery_of(const SwitchLoss *entry) { return entry->delivery; }

// Sets `mean`, from those numbers that are fractions.
static void find_exact_mean(const SwitchLosses *switches, Side *side, uint64_t total, mpq_ptr mean) {
  RationalSum sum;
  sum_init(&sum);
  FOR_EACH (entry, *switches) {
    mpq_srcptr fraction = side(entry).fraction;
    if (!fraction)
      continue;
    mpz_mul_ui(mpq_numref(mean), mpq_numref(fraction), entry->ingress_count);
    mpz_set(mpq_denref(mean), mpq_denref(fraction));
    sum_add(&sum, mean);
  }
  mpz_set(mpq_numref(mean), mpq_numref(sum.total));
  mpz_mul_ui(mpq_denref(mean), mpq_denref(sum.total), total);
  mpq_canonicalize(mean);
  sum_release(&sum);
}

static inline Number approximate_mean(const SwitchLosses *switches, Side *side, uint64_t total,
                                      Arena *arena) {
  long double sum = 0;
  bool are_all_tiny = true;
  FOR_EACH (entry, *switches) {
    Number number = side(entry);
    sum += number_to_float(number) * entry->ingress_count;
    are_all_tiny &= number.fraction || number.value == 0;
  }
  if (!are_all_tiny)
    return keep_float(arena, sum / (long double)total);
  mpq_t mean;
  mpq_init(mean);
  find_exact_mean(switches, side, total, mean);
  Number number = keep_fraction(arena, mean, APPROXIMATE);
  mpq_clear(mean);
  return number;
}

static void find_means(Delivery *delivery, Precision precision, uint64_t total, Arena *arena) {
  const SwitchLosses *switches = &delivery->losses.switches;
  if (precision == APPROXIMATE) {
    delivery->mean_loss = approximate_mean(switches, loss_of, total, arena);
    delivery->mean_delivery = approximate_mean(switches, delivery_of, total, arena);
    keep_short_of_one(&delivery->mean_loss, delivery->mean_delivery);
    keep_short_of_one(&delivery->mean_delivery, delivery->mean_loss);
    return;
  }
  mpq_t mean;
  mpq_init(mean);
  find_exact_mean(switches, loss_of, total, mean);
  delivery->mean_loss = keep_fraction(arena, mean, EXACT);
  delivery->mean_delivery = keep_complement(arena, mean, EXACT);
  mpq_clear(mean);
}

bool find_delivery(Engine *engine, LossQuestion question, bool lists_switches, Delivery *delivery,
                   Arena *arena, Error *error) {
  Arena unlisted = {0}; // a study must not keep the fractions of switches that it does not list
  if (!find_losses(engine, question, &delivery->losses, lists_switches ? arena : &unlisted, error)) {
    arena_release(&unlisted);
    return false;
  }
  SwitchLosses *switches = &delivery->losses.switches;
  assert(switches->count);
  const SwitchLoss *worst = switches->items;
  FOR_EACH (entry, *switches)
    worst = worst_first(entry, worst) < 0 ? entry : worst;
  delivery->worst = *worst;
  find_means(delivery, question.precision,
             total_ingress_count(question.graph->topology, question.parameters->traffic), arena);
  if (lists_switches) {
    qsort(switches->items, switches->count, sizeof *switches->items, worst_first);
    return true;
  }
  HopCounts *hops = &delivery->losses.hops;
  move_number(arena, &delivery->worst.loss);
  move_number(arena, &delivery->worst.delivery);
  move_number(arena, &hops->mean);
  FOR_EACH (share, hops->within)
    move_number(arena, share);
  RELEASE(*switches);
  arena_release(&unlisted);
  return true;
}
