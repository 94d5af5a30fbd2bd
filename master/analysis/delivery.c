// Compiles a model, and reads each ingress's loss off its diagram.
#include "master/analysis/questions.h"

#include <assert.h>
#include <math.h>

typedef struct {
  SwitchIndex index;
  uint32_t ingress_count;
  Rational loss;
  long double rounded_loss, rounded_delivery;
} Entry;

typedef struct {
  Programs *programs;
  Precision precision;
  VECTOR(Entry) entries; // for the switches that have an ingress
  size_t unreachable_count;
  RoundCount hops;
} Delivery;

// Rounding errors must not decide the order of switches that are alike.
static long double without_noise(const Rationals *rationals, Rational number) {
  enum { TRUSTED_BITS = 40 };
  int exponent;
  long double mantissa = frexpl(fraction_to_float(rational_value(rationals, number)), &exponent);
  return ldexpl(roundl(ldexpl(mantissa, TRUSTED_BITS)), exponent - TRUSTED_BITS);
}

// No link leaves from an ingress port, so a switch treats all of its own alike.
static void read_losses(Delivery *delivery, const Topology *topology, Traffic traffic,
                        const Diagrams *diagrams, Fdd fdd) {
  Rationals *rationals = delivery->programs->rationals;
  for (SwitchIndex at = 0; at < topology->switches.count; at++) {
    uint32_t count = ingress_count(topology, traffic, at);
    if (!count)
      continue;
    Binding packet[] = {{SWITCH_FIELD, switch_number(at)}, {PORT_FIELD, ingress_port(topology, at, 0)}};
    const FddNode *leaf =
        fdd_node(diagrams, fdd_follow_bindings(diagrams, fdd, (Bindings){packet, LENGTH(packet)}));
    assert(is_leaf(leaf));
    Outcome last = leaf_outcomes(leaf)[leaf->count - 1];
    PUSH(delivery->entries, {at, count, leaf_loss(leaf), without_noise(rationals, leaf_loss(leaf)),
                             last.action == ACTION_DROP ? 0 : without_noise(rationals, last.weight)});
  }
}

static bool find_delivery(Delivery *delivery, const Topology *topology, const ModelParameters *parameters,
                          Engine *engine, Error *error) {
  delivery->programs = programs_new();
  Model model = engine_build_model(engine, delivery->programs, topology, parameters);
  delivery->unreachable_count = model.unreachable_count;
  Compiler *compiler = engine_start(engine, delivery->programs, delivery->precision);
  Fdd fdd;
  bool compiled = delivery->hops.inputs
                      ? compile_counting_rounds(compiler, model.main, NO_FIELDS, &fdd, &delivery->hops, error)
                      : compile_program(compiler, model.main, NO_FIELDS, &fdd, error);
  if (compiled)
    read_losses(delivery, topology, parameters->traffic, compiler_diagrams(compiler), fdd);
  engine_finish(engine, compiler);
  model_release(&model);
  return compiled;
}

static void delivery_release(Delivery *delivery) {
  programs_free(delivery->programs);
  RELEASE(delivery->entries);
  RELEASE(delivery->hops.counts.within);
}

static bool loses_nothing(const Delivery *delivery) {
  FOR_EACH (entry, delivery->entries)
    if (entry->loss != RATIONAL_ZERO)
      return false;
  return true;
}

bool check_delivery(const Topology *topology, const ModelParameters *parameters, Engine *engine,
                    bool *always_delivers, Error *error) {
  Delivery delivery = {.precision = APPROXIMATE};
  bool found = find_delivery(&delivery, topology, parameters, engine, error);
  *always_delivers = loses_nothing(&delivery);
  delivery_release(&delivery);
  return found;
}

static int worst_first(const void *a, const void *b, void *context) {
  const Entry *left = a;
  const Entry *right = b;
  const Delivery *delivery = context;
  int order = ORDER(right->rounded_loss, left->rounded_loss);
  order = order ? order : ORDER(left->rounded_delivery, right->rounded_delivery);
  bool are_beyond_floats = left->rounded_loss == 0 || left->rounded_delivery == 0;
  if (delivery->precision == EXACT || (!order && are_beyond_floats))
    order = rational_compare(delivery->programs->rationals, right->loss, left->loss);
  return order ? order : ORDER(left->index, right->index);
}

static Rational mean_loss(const Delivery *delivery, uint64_t ingress_total) {
  Rationals *rationals = delivery->programs->rationals;
  RationalSum sum;
  sum_init(&sum);
  FOR_EACH (entry, delivery->entries) {
    Rational count =
        entry->ingress_count == 1 ? RATIONAL_ONE : rational_fraction(rationals, entry->ingress_count, 1);
    sum_add(&sum, rational_value(rationals, rational_multiply(rationals, entry->loss, count)));
  }
  Rational total = sum_finish(&sum, rationals);
  sum_release(&sum);
  return rational_divide(rationals, total, rational_fraction(rationals, ingress_total, 1));
}

static Json *number_of(const Delivery *delivery, Rational number) {
  return json_from_number(delivery->programs->rationals, number, delivery->precision);
}

static Json *complement_of(const Delivery *delivery, Rational loss) {
  return number_of(delivery, rational_complement(delivery->programs->rationals, loss));
}

static void add_summary(Delivery *delivery, const Topology *topology, uint64_t ingress_total, Json *result) {
  assert(delivery->entries.count);
  const Entry *worst = delivery->entries.items;
  FOR_EACH (entry, delivery->entries)
    worst = worst_first(entry, worst, delivery) < 0 ? entry : worst;
  Rational mean = mean_loss(delivery, ingress_total);
  json_put(result, "switches", json_from_natural(topology->switches.count));
  json_put(result, "ingresses", json_from_natural(ingress_total));
  json_put(result, "unreachable", json_from_natural(delivery->unreachable_count));
  json_put(result, "always_delivers", json_from_bool(loses_nothing(delivery)));
  json_put(result, "worst", json_from_label(topology, worst->index));
  Json *delivered = json_put(result, "delivery", json_new_object());
  json_put(delivered, "mean", complement_of(delivery, mean));
  json_put(delivered, "min", complement_of(delivery, worst->loss));
  Json *lost = json_put(result, "loss", json_new_object());
  json_put(lost, "mean", number_of(delivery, mean));
  json_put(lost, "max", number_of(delivery, worst->loss));
}

static void add_hops(const Delivery *delivery, Json *result) {
  const StepCounts *counts = &delivery->hops.counts;
  Json *hops = json_put(result, "hops", json_new_object());
  json_put(hops, "mean", counts->mean == NO_RATIONAL ? NULL : number_of(delivery, counts->mean));
  Json *cdf = json_put(hops, "cdf", json_new_array());
  FOR_EACH (share, counts->within)
    json_append(cdf, number_of(delivery, *share));
}

static void add_switches(Delivery *delivery, const Topology *topology, Json *result) {
  qsort_r(delivery->entries.items, delivery->entries.count, sizeof(Entry), worst_first, delivery);
  Json *rows = json_put(result, "by_switch", json_new_array());
  FOR_EACH (entry, delivery->entries) {
    Json *row = json_append(rows, json_new_object());
    json_put(row, "switch", json_from_label(topology, entry->index));
    json_put(row, "id", json_from_text(topology->switches.items[entry->index].id));
    json_put(row, "ingresses", json_from_natural(entry->ingress_count));
    json_put(row, "delivery", complement_of(delivery, entry->loss));
    json_put(row, "loss", number_of(delivery, entry->loss));
  }
}

static void copy_losses(const Delivery *delivery, const Study *study) {
  for (size_t i = 0; i < study->topology->switches.count; i++)
    study->loss_by_switch[i] = -1;
  FOR_EACH (entry, delivery->entries)
    study->loss_by_switch[entry->index] = entry->rounded_loss;
}

bool answer_delivery(const Study *study, const ModelParameters *parameters, Engine *engine, Json *result,
                     Error *error) {
  const Topology *topology = study->topology;
  uint64_t ingress_total = total_ingress_count(topology, parameters->traffic);
  Bindings *inputs = study->horizon == NO_HORIZON ? NULL : ingress_packets(topology, parameters->traffic);
  Delivery delivery = {.precision = study->precision,
                       .hops = {inputs, ingress_total, .horizon = study->horizon}};
  bool found = find_delivery(&delivery, topology, parameters, engine, error);
  if (found) {
    json_put(result, "max_failures", json_from_bound(parameters->max_failures));
    add_summary(&delivery, topology, ingress_total, result);
    if (inputs)
      add_hops(&delivery, result);
    if (study->by_switch)
      add_switches(&delivery, topology, result);
    if (study->loss_by_switch)
      copy_losses(&delivery, study);
  }
  free(inputs);
  delivery_release(&delivery);
  return found;
}
