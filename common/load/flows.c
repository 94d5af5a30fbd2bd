#include "common/load/flows.h"

#include "common/load/division.h"
#include "common/load/outbound.h"
#include "common/load/peaks.h"
#include "common/load/reroute.h"
#include "common/routing/igp_routes.h"

Limb *rescale_amounts(Limb *amounts, size_t count, size_t capacity, size_t width, size_t new_width,
                      mpz_srcptr factor) {
  if (new_width != width)
    amounts = reallocate(amounts, capacity, new_width * sizeof(Limb));
  if (new_width == 1) {
    Limb narrow = mpz_get_ui(factor);
    for (size_t i = 0; i < count; i++)
      amounts[i] *= narrow;
    return amounts;
  }
  mpz_t view;
  mpz_t product;
  mpz_init(product);
  for (size_t i = count; i--;) {
    mpz_mul(product, limbs_as_integer(view, amounts + i * width, width), factor);
    limbs_from_integer(amounts + i * new_width, product, new_width);
  }
  mpz_clear(product);
  return amounts;
}

static size_t width_for(mpz_srcptr total) { return limbs_for_bits(mpz_sizeinbase(total, 2) + 1); }

static void free_differences(Flows *flows) {
  for (size_t i = 0; i < RISKS_TRIED_TOGETHER; i++) {
    free(flows->differences[i].amounts);
    flows->differences[i] = (LoadDifference){0};
  }
}

// Makes the unit finer by a power of the missing factor. The step that lacked it must have been undone.
static void refine_unit(Flows *flows) {
  uint32_t *exponent = &flows->divisors[flows->missing_factor].exponent;
  uint32_t power = 1 + *exponent / REFINEMENTS_FOR_A_SPARE_ONE;
  *exponent += power;
  mpz_t factor;
  mpz_init(factor);
  mpz_ui_pow_ui(factor, flows->missing_factor, power);
  mpz_mul(flows->scale, flows->scale, factor);
  mpz_mul(flows->total, flows->total, factor);
  size_t width = flows->width, periods = flows->period_count;
  size_t wider = flows->width = width_for(flows->total);
  size_t by_switch = flows->switch_count * periods, by_load = flows->load_count * periods;
  flows->through = rescale_amounts(flows->through, flows->destinations.count * by_switch,
                                   flows->destinations.capacity * by_switch, width, wider, factor);
  flows->loads = rescale_amounts(flows->loads, (failure_count(flows) + 1) * by_load,
                                 flows->row_count * by_load, width, wider, factor);
  size_t remembered = flows->changed.count * periods;
  flows->earlier.items = rescale_amounts(flows->earlier.items, remembered, remembered, width, wider, factor);
  flows->earlier.count = flows->earlier.capacity = remembered * wider;
  flows->pending = rescale_amounts(flows->pending, by_switch, by_switch, width, wider, factor);
  flows->share = reallocate(flows->share, series_size(flows), sizeof(Limb));
  if (flows->outbound)
    rescale_outbound(flows, width, factor);
  if (wider != width)
    free_differences(flows);
  flows->missing_factor = 0;
  mpz_clear(factor);
}

// The coarsest unit of which each demand is a whole number.
static void choose_unit(Flows *flows) {
  const LoadQuestion *question = flows->question;
  mpq_t busiest;
  mpq_t volume;
  mpq_inits(busiest, volume, NULL);
  for (size_t period = 0; period < flows->period_count; period++) {
    RationalSum sum;
    sum_init(&sum);
    for (size_t demand = 0; demand < question->demands.count; demand++)
      sum_add(&sum,
              rational_value(question->topology->rationals, volume_in_period(question, demand, period)));
    mpz_lcm(flows->scale, flows->scale, mpq_denref(sum.total));
    mpq_set(volume, sum.total);
    mpq_canonicalize(volume);
    if (mpq_cmp(volume, busiest) > 0)
      mpq_swap(volume, busiest);
    sum_release(&sum);
  }
  scale_to_integer(flows->total, busiest, flows->scale);
  mpq_clears(busiest, volume, NULL);
  flows->width = width_for(flows->total);
}

static Limb *copy_loads(const Flows *flows, size_t to, size_t from) {
  return memcpy(loads_after(flows, to), loads_after(flows, from),
                flows->load_count * series_size(flows) * sizeof(Limb));
}

void read_amounts(const Flows *flows, size_t first, size_t end, Limb *amounts, bool is_by_source) {
  const LoadQuestion *question = flows->question;
  mpz_t amount;
  mpz_init(amount);
  Rational last = NO_RATIONAL;
  for (size_t i = first; i < end; i++) {
    Limb *series =
        amounts + (is_by_source ? question->demands.items[i].source : i - first) * series_size(flows);
    for (size_t period = 0; period < flows->period_count; period++) {
      Rational volume = volume_in_period(question, i, period);
      if (volume != last)
        scale_to_integer(amount, rational_value(question->topology->rationals, volume), flows->scale);
      last = volume;
      limbs_from_integer(series + period * flows->width, amount, flows->width);
    }
  }
  mpz_clear(amount);
}

// Its demands are those from `first` to before `end`.
static void add_destination(Flows *flows, size_t first, size_t end) {
  const LoadQuestion *question = flows->question;
  const Demand *demands = question->demands.items;
  size_t index = flows->destinations.count++;
  Destination *destination = &flows->destinations.items[index];
  destination->target = demands[first].target;
  destination->routes = routes_to_target(flows->state, question->scheme->protocol, &destination->target);
  destination->order = order_of_routes(&destination->routes);
  for (;; refine_unit(flows)) {
    size_t row = flows->switch_count * series_size(flows);
    limbs_clear(flows->through + index * row, row);
    read_amounts(flows, first, end, flows->pending, true);
    route_destination(flows, index, copy_loads(flows, 1, 0));
    flows->changed.count = flows->earlier.count = 0;
    if (!flows->missing_factor)
      break;
  }
  copy_loads(flows, 0, 1);
}

static void add_outbound(Flows *flows) {
  for (flows->outbound = outbound_new(flows); flows->outbound; refine_unit(flows)) {
    route_outbound(flows, copy_loads(flows, 1, 0), NULL);
    if (!flows->missing_factor) {
      copy_loads(flows, 0, 1);
      return;
    }
  }
}

static Divisor *divisors_for(const Topology *topology) {
  uint32_t most = 0;
  for (const uint32_t *first = topology->first_link.items; first < &LAST(topology->first_link); first++)
    most = first[1] - first[0] > most ? first[1] - first[0] : most;
  Divisor *divisors = allocate_zeroed(most + 1, sizeof *divisors);
  for (uint32_t count = 1; count <= most; count++)
    divisors[count] = divisor_of(count);
  return divisors;
}

static Handles list_attachments(const Topology *topology) {
  Handles attachments = {0};
  if (cabling_of(topology)->lan_count == count_exits(topology))
    return attachments;
  PeakLayout layout = peak_layout_of(topology);
  for (LinkIndex link = 0; link < topology->links.count; link++)
    for (size_t side = 0; side < 2; side++)
      PUSH(attachments, crosses_lan(topology, link)
                            ? layout.loads.items[members_of(topology, &link).items[side]]
                            : NO_HANDLE);
  peak_layout_release(&layout);
  return attachments;
}

// `touched` may be NULL.
static void add_to_attachments(const Flows *flows, size_t link, Limb *loads, Limb *touched) {
  IndexList attachments = {flows->attachments.items + 2 * link, 2};
  FOR_EACH (load, attachments) {
    if (*load == NO_HANDLE)
      continue;
    add_to_entry(flows, loads, *load, loads + link * series_size(flows));
    if (touched)
      touched[*load / LIMB_BITS] |= (Limb)1 << *load % LIMB_BITS;
  }
}

// Traffic moves along links, so the attachments get their loads once it has all moved.
static void sum_attachments(const Flows *flows, Limb *loads) {
  size_t link_count = flows->attachments.count / 2, size = series_size(flows);
  FOR_EACH (load, flows->attachments)
    if (*load != NO_HANDLE)
      limbs_clear(loads + *load * size, size);
  for (size_t link = 0; link < link_count; link++)
    add_to_attachments(flows, link, loads, NULL);
}

static void sum_attachment_differences(const Flows *flows, const LoadDifference *difference) {
  size_t link_count = flows->attachments.count / 2;
  for (size_t word = 0; word * LIMB_BITS < link_count; word++)
    FOR_EACH_BIT (link, difference->touched[word], word * LIMB_BITS)
      if (link < link_count)
        add_to_attachments(flows, link, difference->amounts, difference->touched);
}

Flows *flows_new(const LoadQuestion *question, const RoutingGraph *graph, uint32_t max_failures) {
  const Topology *topology = question->topology;
  const Demands *demands = &question->demands;
  size_t destination_count = count_targets(demands);
  Flows *flows = allocate(1, sizeof *flows);
  *flows = (Flows){.question = question,
                   .graph = graph,
                   .state = link_state_for(question, graph),
                   .destinations = {allocate(destination_count, sizeof(Destination)), 0, destination_count},
                   .switch_count = topology->switches.count,
                   .load_count = count_loads(topology),
                   .attachments = list_attachments(topology),
                   .period_count = count_periods(question),
                   .row_count = max_failures + 2,
                   .waiting = allocate_zeroed(limbs_for_bits(topology->switches.count), sizeof(Limb)),
                   .divisors = divisors_for(topology)};
  mpz_init_set_ui(flows->scale, 1);
  mpz_init(flows->total);
  choose_unit(flows);
  size_t amount_size = series_size(flows) * sizeof(Limb);
  flows->through = allocate(destination_count * flows->switch_count, amount_size);
  flows->loads = allocate_zeroed(flows->row_count * flows->load_count, amount_size);
  flows->pending = allocate_zeroed(flows->switch_count, amount_size);
  flows->share = allocate(1, amount_size);
  for (size_t first = 0, end = 0; first < demands->count; first = end) {
    end = end_of_target(demands, first);
    if (!is_external_target(topology, demands->items[first].target))
      add_destination(flows, first, end);
  }
  add_outbound(flows);
  sum_attachments(flows, flows->loads);
  return flows;
}

void flows_free(Flows *flows) {
  if (!flows)
    return;
  while (failure_count(flows))
    flows_restore(flows);
  FOR_EACH (destination, flows->destinations) {
    routes_release(&destination->routes);
    order_release(&destination->order);
  }
  outbound_free(flows->outbound);
  link_state_free(flows->state);
  mpz_clears(flows->scale, flows->total, NULL);
  RELEASE(flows->destinations);
  RELEASE(flows->attachments);
  RELEASE(flows->changed);
  RELEASE(flows->earlier);
  RELEASE(flows->reordered);
  RELEASE(flows->checkpoints);
  free(flows->through);
  free(flows->loads);
  free_differences(flows);
  free(flows->pending);
  free(flows->waiting);
  free(flows->share);
  free(flows->divisors);

  free(flows);
}

void flows_fail(Flows *flows, RiskIndex risk) {
  for (;; refine_unit(flows)) {
    link_state_fail(flows->state, risk);
    PUSH(flows->checkpoints, (Checkpoint){flows->changed.count, flows->reordered.count});
    Limb *loads = copy_loads(flows, failure_count(flows), failure_count(flows) - 1);
    for (size_t index = 0; index < flows->destinations.count && !flows->missing_factor; index++)
      if (routes_may_change(&flows->destinations.items[index].routes))
        reroute_destination(flows, index, loads);
    if (flows->outbound)
      route_outbound(flows, loads, NULL);
    if (!flows->missing_factor)
      break;
    flows_restore(flows);
  }
  sum_attachments(flows, loads_after(flows, failure_count(flows)));
}

static void clear_difference(const Flows *flows, LoadDifference *difference) {
  size_t word_count = limbs_for_bits(flows->load_count), size = series_size(flows);
  if (!difference->amounts) {
    difference->amounts = allocate_zeroed(flows->load_count * size + word_count, sizeof(Limb));
    difference->touched = difference->amounts + flows->load_count * size;
  }
  for (size_t word = 0; word < word_count; word++)
    if (flows->period_count > 1) { // series are long, and most are not touched
      FOR_EACH_BIT (link, difference->touched[word], word * LIMB_BITS)
        limbs_clear(difference->amounts + link * size, size);
      difference->touched[word] = 0;
    } else if (difference->touched[word]) {
      size_t count = flows->load_count - word * LIMB_BITS;
      limbs_clear(difference->amounts + word * LIMB_BITS * flows->width,
                  (count < LIMB_BITS ? count : LIMB_BITS) * flows->width);
      difference->touched[word] = 0;
    }
}

void flows_try_each(Flows *flows, IndexList risks) {
  for (;; refine_unit(flows)) {
    for (size_t i = 0; i < risks.count; i++)
      clear_difference(flows, &flows->differences[i]);
    for (size_t index = 0; index < flows->destinations.count && !flows->missing_factor; index++)
      try_on_destination(flows, index, risks);
    for (size_t i = 0; flows->outbound && i < risks.count && !flows->missing_factor; i++) {
      link_state_fail(flows->state, risks.items[i]);
      route_outbound(flows, flows->differences[i].amounts, flows->differences[i].touched);
      link_state_restore(flows->state);
    }
    if (!flows->missing_factor)
      break;
  }
  for (size_t i = 0; i < risks.count; i++)
    sum_attachment_differences(flows, &flows->differences[i]);
}

void flows_restore(Flows *flows) {
  size_t width = series_size(flows);
  Checkpoint checkpoint = POP(flows->checkpoints);
  while (flows->reordered.count > checkpoint.reordered) {
    Reordering reordering = POP(flows->reordered);
    order_restore(reordering.order, reordering.earlier, flows->switch_count);
  }
  while (flows->changed.count > checkpoint.changed) {
    flows->earlier.count -= width;
    limbs_copy(flows->through + POP(flows->changed) * width, flows->earlier.items + flows->earlier.count,
               width);
  }
  link_state_restore(flows->state);
}

const Limb *find_busiest(const Flows *flows, const Limb *before, const LoadDifference *difference,
                         size_t link, uint32_t *period) {
  size_t width = flows->width, first = link * series_size(flows);
  Limb *loads = flows->share;
  *period = 0;
  for (uint32_t next = 0; next < flows->period_count; next++) {
    size_t i = next * width;
    if (difference)
      limbs_add(loads + i, before + first + i, difference->amounts + first + i, width);
    else
      limbs_copy(loads + i, before + first + i, width);
    *period = limbs_less(loads + *period * width, loads + i, width) ? next : *period;
  }
  return loads + *period * width;
}
