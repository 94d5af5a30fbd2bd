#include "common/load/load.h"

#include "common/load/load_jobs.h"

static Rational volume_of(Rationals *table, const Limb *amounts, size_t index, size_t width,
                          mpz_srcptr scale) {
  mpz_t view;
  return rational_from_integers(table, limbs_as_integer(view, amounts + index * width, width), scale);
}

static Usage usage_of(Rationals *table, const LoadQuestion *question, LinkIndex link, Rational load) {
  return (Usage){load, question->capacities.count
                           ? rational_divide(table, load, question->capacities.items[link])
                           : NO_RATIONAL};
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

static int fullest_first(const void *first, const void *second, void *table) {
  const LinkLoad *a = first;
  const LinkLoad *b = second;
  return fullness(a) == fullness(b) ? ORDER(a->link, b->link)
                                    : rational_compare(table, fullness(b), fullness(a));
}

static IndexList keep_cause(LoadAnswer *answer, IndexList cause) {
  size_t size = cause.count * sizeof *cause.items;
  return (IndexList){arena_copy(&answer->arena, cause.items, size), cause.count};
}

static void fill_in_loads(const Flows *flows, const Findings *worst, LoadAnswer *answer) {
  const LoadQuestion *question = worst->question;
  const Topology *topology = question->topology;
  Rationals *table = answer->rationals;
  size_t count = topology->links.count;
  answer->links = arena_allocate(&answer->arena, count * sizeof(LinkLoad));
  answer->intact = answer->worst =
      (Usage){RATIONAL_ZERO, question->capacities.count ? RATIONAL_ZERO : NO_RATIONAL};
  for (LinkIndex link = 0; link < count; link++) {
    answer->links[link] = (LinkLoad){
        .from = link_ends(flows->state)[link].from,
        .link = link,
        .intact =
            usage_of(table, question, link, volume_of(table, flows->loads, link, flows->width, flows->scale)),
        .worst =
            usage_of(table, question, link, volume_of(table, worst->peaks, link, worst->width, worst->scale)),
        .cause = keep_cause(answer, cause_of_peak(worst, link))};
    raise_usage(table, &answer->intact, answer->links[link].intact);
    raise_usage(table, &answer->worst, answer->links[link].worst);
  }
  qsort_r(answer->links, count, sizeof(LinkLoad), fullest_first, table);
  for (size_t i = 0; i < count && fullness(&answer->links[i]) == fullness(answer->links); i++)
    if (!i || is_simpler_cause(topology, &question->risks, answer->links[i].cause, answer->cause))
      answer->cause = answer->links[i].cause;
  answer->intact_lost = volume_of(table, flows->loads, count, flows->width, flows->scale);
  answer->worst_lost = volume_of(table, worst->peaks, count, worst->width, worst->scale);
  answer->lost_cause = keep_cause(answer, cause_of_peak(worst, count));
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
                         .losing_count = jobs.merged.losing_count,
                         .overload_lower = NO_RATIONAL,
                         .overload_upper = NO_RATIONAL};
  if (done)
    fill_in_loads(search_flows(search), &jobs.merged, answer);
  if (done && question->capacities.count)
    overload_bounds(&search->odds, &jobs.merged.odds, search->scenarios.max_failures, answer->rationals,
                    &answer->overload_lower, &answer->overload_upper);
  load_jobs_release(&jobs);
  return done;
}

void load_answer_release(LoadAnswer *answer) {
  arena_release(&answer->arena);
  rationals_free(answer->rationals);
}
