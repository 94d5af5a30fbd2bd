#include "common/load/load.h"

#include "common/load/load_jobs.h"

#include <math.h>

// The volume of one of so many equal parts of an amount.
static Rational share_of(Rationals *table, const Limb *amount, size_t width, mpz_srcptr scale,
                         uint32_t parts) {
  mpz_t view;
  Rational volume = rational_from_integers(table, limbs_as_integer(view, amount, width), scale);
  return parts == 1 ? volume : rational_multiply(table, volume, rational_fraction(table, 1, parts));
}

static Usage usage_of(Rationals *table, const LoadQuestion *question, LinkIndex link, Rational load) {
  Rational capacity = capacity_of_link(question, link);
  return (Usage){load, capacity == NO_RATIONAL ? NO_RATIONAL : rational_divide(table, load, capacity)};
}

static void raise_usage(const Rationals *table, Usage *most, Usage usage) {
  if (rational_compare(table, usage.load, most->load) > 0)
    most->load = usage.load;
  if (usage.utilisation != NO_RATIONAL && rational_compare(table, usage.utilisation, most->utilisation) > 0)
    most->utilisation = usage.utilisation;
}

static Rational fullness(const LinkLoad *link) {
  return link->worst.utilisation == NO_RATIONAL ? link->worst.load : link->worst.utilisation;
}

static int order_fullness(const Rationals *table, const LinkLoad *a, const LinkLoad *b) {
  int order = ORDER(a->worst.utilisation == NO_RATIONAL, b->worst.utilisation == NO_RATIONAL);
  return order || fullness(a) == fullness(b) ? order : rational_compare(table, fullness(b), fullness(a));
}

static int fullest_first(const void *first, const void *second, void *table) {
  const LinkLoad *a = first;
  const LinkLoad *b = second;
  int order = order_fullness(table, a, b);
  return order ? order : ORDER(a->link, b->link);
}

static IndexList keep_cause(LoadAnswer *answer, IndexList cause) {
  size_t size = cause.count * sizeof *cause.items;
  return (IndexList){arena_copy(&answer->arena, cause.items, size), cause.count};
}

// A member's worst is the largest share of a bundle's load over the numbers of members that are up.
static LinkLoad load_of_link(const LoadSearch *search, const Findings *worst, LinkIndex member,
                             LoadAnswer *answer) {
  const LoadQuestion *question = search->question;
  const Topology *topology = question->topology;
  const Flows *flows = search->flows;
  Rationals *table = answer->rationals;
  size_t link = load_of_member(&search->layout, member);
  uint32_t size = count_peaks_of_member(topology, member);
  LinkLoad load = {.from = topology_link_source(cabling_of(topology), member), .link = member};
  const Limb *intact = find_busiest(flows, flows->loads, NULL, link, &load.intact_period);
  load.intact = usage_of(table, question, member, share_of(table, intact, flows->width, flows->scale, size));
  Rational most = NO_RATIONAL;
  for (uint32_t up_count = size; up_count; up_count--) {
    size_t peak = peak_of_member(&search->layout, member, up_count);
    Rational share =
        share_of(table, worst->peaks + peak * worst->width, worst->width, worst->scale, up_count);
    IndexList cause = cause_of_peak(worst, peak);
    if (most == NO_RATIONAL || rational_compare(table, share, most) > 0 ||
        (share == most && is_named_first(question, cause, worst->periods[peak], load.cause, load.period))) {
      most = share;
      load.cause = cause;
      load.period = worst->periods[peak];
    }
  }
  load.worst = usage_of(table, question, member, most);
  load.cause = keep_cause(answer, load.cause);
  return load;
}

static void fill_in_loads(LoadSearch *search, const Findings *worst, LoadAnswer *answer) {
  const Flows *flows = search_flows(search);
  const LoadQuestion *question = worst->question;
  Rationals *table = answer->rationals;
  size_t count = cabling_of(question->topology)->links.count;
  LinkLoad *links = answer->links = arena_allocate(&answer->arena, count * sizeof(LinkLoad));
  answer->intact = answer->worst =
      (Usage){RATIONAL_ZERO, question->capacities.count ? RATIONAL_ZERO : NO_RATIONAL};
  for (LinkIndex link = 0; link < count; link++) {
    if (!is_reported_link(question, link))
      continue;
    LinkLoad load = links[answer->link_count++] = load_of_link(search, worst, link, answer);
    raise_usage(table, &answer->intact, load.intact);
    raise_usage(table, &answer->worst, load.worst);
  }
  qsort_r(links, answer->link_count, sizeof(LinkLoad), fullest_first, table);
  for (size_t i = 0; i < answer->link_count && !order_fullness(table, &links[i], links); i++)
    if (!i || is_named_first(question, links[i].cause, links[i].period, answer->cause, answer->period)) {
      answer->cause = links[i].cause;
      answer->period = links[i].period;
    }
  size_t lost = question->is_transit_only ? search->layout.transit_lost : flows->load_count - 1;
  const Limb *intact_lost =
      find_most_lost(&search->stranded, flows, flows->loads, NULL, (IndexList){0}, &(uint32_t){0});
  answer->intact_lost = share_of(table, intact_lost, flows->width, flows->scale, 1);
  answer->worst_lost = share_of(table, worst->peaks + lost * worst->width, worst->width, worst->scale, 1);
  answer->lost_cause = keep_cause(answer, cause_of_peak(worst, lost));
  answer->lost_period = worst->periods[lost];
}

bool answer_load(const LoadQuestion *question, const Runner *runner, LoadAnswer *answer, Error *error) {
  LoadJobs jobs;
  load_jobs_init(&jobs, question);
  LoadSearch *search = &jobs.search;
  bool done =
      run_round(runner, &(Round){.kind = &LOAD_JOBS, .state = &jobs, .count = search->job_count}, error);

  *answer = (LoadAnswer){.rationals = rationals_extend(question->topology->rationals),
                         .scenario_count = search->scenarios.count,
                         .overloaded_count = jobs.merged.overloaded_count,
                         .losing_count = jobs.merged.losing_count};
  if (done) {
    fill_in_loads(search, &jobs.merged, answer);
    bound_harms(&search->odds, &jobs.merged.odds, search->scenarios.max_failures, answer->rationals,
                answer->harms);
  }
  load_jobs_release(&jobs);
  return done;
}

void load_answer_release(LoadAnswer *answer) {
  arena_release(&answer->arena);
  rationals_free(answer->rationals);
}

uint64_t estimate_load_steps(const LoadQuestion *question) {
  Scenarios scenarios = scenarios_new(question->risks.count, question->max_failures);
  double links = (double)question->topology->links.count, targets = (double)count_targets(&question->demands);
  double steps =
      STEPS_FOR_A_REPORTED_LINK * links +
      (double)count_periods(question) * targets * (links + STEPS_FOR_A_REROUTING * (double)scenarios.count);
  scenarios_release(&scenarios);
  return (uint64_t)fmin(steps + 1, 0x1p50);
}

bool is_no_worse(const LoadQuestion *question, const LoadAnswer *a, const LoadAnswer *b) {
  return mpq_cmp(peak_of(question, a), peak_of(question, b)) <= 0 &&
         mpq_cmp(rational_value(a->rationals, a->worst_lost), rational_value(b->rationals, b->worst_lost)) <=
             0;
}
