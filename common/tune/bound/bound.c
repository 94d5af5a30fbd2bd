// Each scenario gets a few passes of free routing. Most then show that they cannot raise the best bound so
// far, and the others get more. Sets of several failures are built by adding a risk to smaller ones: to all
// if the effort allows, and else to those with the highest bounds.
#include "common/tune/bound/bound.h"

#include "common/tune/bound/bound_jobs.h"

#include <sys/param.h>

typedef struct {
  uint32_t handle; // of the period and the risks
  FlowBounds bounds;
} BoundCase;

typedef VECTOR(BoundCase) BoundCases;

typedef struct {
  BoundJobs jobs;
  const Runner *runner;
  Interner cases;
  double passes_for_a_round; // over all its cases
  LoadBound *bound;
  bool has_run;
} BoundSearch;

static void add_case(BoundSearch *search, Handles words, BoundCases *cases) {
  uint32_t count = interner_count(&search->cases);
  if (intern(&search->cases, words.items, words.count * sizeof *words.items) == count)
    PUSH(*cases, {count, {0, INFINITY}});
}

// A larger set of failures takes over only if its bound is really higher.
static void take_best(BoundSearch *search) {
  BoundJobs *jobs = &search->jobs;
  if (jobs->best_job == SIZE_MAX || jobs->bounds[jobs->best_job].lower <= jobs->known * (1 + 1e-9))
    return;
  IndexList which = index_list(&jobs->cases, (uint32_t)jobs->best_job);
  LoadBound *bound = search->bound;
  jobs->known = jobs->bounds[jobs->best_job].lower;
  bound->period = *which.items;
  bound->scenario.count = bound->prices.count = 0;
  APPEND(bound->scenario, scenario_of_case(which));
  APPEND(bound->prices, jobs->prices);
}

static bool solve(BoundSearch *search, BoundCase *cases, size_t count, uint32_t passes, Error *error) {
  BoundJobs *jobs = &search->jobs;
  index_lists_release(&jobs->cases);
  jobs->cases = index_lists_new();
  jobs->bounds = allocate(count, sizeof(FlowBounds));
  for (size_t i = 0; i < count; i++) {
    APPEND(jobs->cases.members, interned_list(&search->cases, cases[i].handle));
    end_list(&jobs->cases);
    jobs->bounds[i] = cases[i].bounds;
  }
  jobs->passes = passes;
  jobs->best_job = SIZE_MAX;
  bool done = !count || run_round(search->runner,
                                  &(Round){&BOUND_JOBS, jobs, count, .has_same_input = search->has_run,
                                           .may_stop = true},
                                  error);
  search->has_run |= count;
  take_best(search);
  for (size_t i = 0; i < count; i++)
    cases[i].bounds = (FlowBounds){MAX(cases[i].bounds.lower, jobs->bounds[i].lower),
                                   MIN(cases[i].bounds.upper, jobs->bounds[i].upper)};
  free(jobs->bounds);
  return done;
}

static int most_promising_first(const void *a, const void *b) {
  const BoundCase *first = a, *second = b;
  int order = ORDER(second->bounds.lower + second->bounds.upper, first->bounds.lower + first->bounds.upper);
  return order ? order : ORDER(first->handle, second->handle);
}

static void rank_cases(BoundCases *cases) {
  qsort(RESERVE(*cases, 1), cases->count, sizeof(BoundCase), most_promising_first);
}

// Each with one risk more.
static BoundCases extend_cases(BoundSearch *search, BoundCases smaller) {
  BoundCases cases = {0};
  Handles words = {0};
  for (size_t i = 0;
       i < smaller.count && (!i || (double)cases.count * FIRST_PASSES < search->passes_for_a_round); i++)
    for (RiskIndex risk = 0; risk < search->jobs.network.question->risks.count; risk++) {
      IndexList which = interned_list(&search->cases, smaller.items[i].handle);
      if (list_has(scenario_of_case(which), risk))
        continue;
      words.count = 0;
      APPEND(words, which);
      PUSH(words, risk);
      qsort(words.items + 1, words.count - 1, sizeof(uint32_t), order_indices);
      add_case(search, words, &cases);
    }
  RELEASE(words);
  return cases;
}

static bool is_stopped(const BoundSearch *search) { return poll_budget(&search->runner->budget); }

static bool screen_scenarios(BoundSearch *search, BoundCases *all, Error *error) {
  const LoadQuestion *question = search->jobs.network.question;
  BoundCases level = {0};
  for (uint32_t period = 0; period < count_periods(question); period++)
    add_case(search, (Handles){&period, 1, 0}, &level);
  bool done = true;
  for (uint32_t failures = 0; done && level.count && !is_stopped(search); failures++) {
    done = solve(search, level.items, level.count, failures ? FIRST_PASSES : 4 * FIRST_PASSES, error);
    rank_cases(&level);
    APPEND(*all, level);
    BoundCases larger = failures < question->max_failures ? extend_cases(search, level) : (BoundCases){0};
    RELEASE(level);
    level = larger;
  }
  RELEASE(level);
  return done;
}

static bool refine(BoundSearch *search, BoundCases *open, Error *error) {
  bool done = true;
  for (uint32_t passes = 4 * FIRST_PASSES; done && passes <= MOST_PASSES && !is_stopped(search);
       passes *= 4) {
    size_t kept = 0;
    FOR_EACH (one, *open)
      if (is_worth_solving(one->bounds.upper, search->jobs.known))
        open->items[kept++] = *one;
    open->count = kept;
    rank_cases(open);
    double share = passes > MANY_PASSES ? SHARE_FOR_MANY_PASSES : 1;
    done = solve(search, open->items, MIN(open->count, (size_t)(share * search->passes_for_a_round / passes)),
                 passes, error);
  }
  return done;
}

bool find_load_bound(const LoadQuestion *question, double effort, const Runner *runner, LoadBound *bound,
                     Error *error) {
  *bound = (LoadBound){rationals_extend(question->topology->rationals), .value = RATIONAL_ZERO};
  BoundSearch search = {bound_jobs_new(question), runner, .bound = bound};
  PricedNetwork *network = &search.jobs.network;
  double links_in_a_pass = (double)network->carriers.count * (double)count_lists(&network->destinations);
  search.passes_for_a_round = MIN(MAX(effort, 1) * LINKS_FOR_A_BOUND_ROUND / (links_in_a_pass + 1000), 1e9);
  BoundCases cases = {0};
  bool done = screen_scenarios(&search, &cases, error) && refine(&search, &cases, error);
  if (done && bound->prices.count) {
    enter_case(network, view_list(bound->scenario), bound->period);
    bound->value = prove_bound(network, bound->prices.items, bound->rationals);
  }
  RELEASE(cases);
  interner_release(&search.cases);
  bound_jobs_release(&search.jobs);
  return done;
}

void load_bound_release(LoadBound *bound) {
  rationals_free(bound->rationals);
  RELEASE(bound->scenario);
  RELEASE(bound->prices);
}
