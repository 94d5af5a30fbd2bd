#include "common/availability/connectivity/factoring.h"

#include "common/base/tuning.h"

#include <math.h>

// Visits between looks at the clock: about a millisecond's worth in a large network.
enum { VISITS_BETWEEN_POLLS = 16 };

// The relative error of a difference's terms.
#define ROUNDING 1e-13

typedef struct BranchBounds {
  double probability; // of the scenarios in which the branch's risk is drawn
  double
      importance; // the same, but as if a risk that is mostly down could be repaired, if savings are wanted
  LossBounds if_up, if_down; // the loss in those scenarios
} BranchBounds;

typedef struct {
  Factoring *factoring;
  Tolerance tolerance;
  LossBounds loss;
  double lost, gap; // as far as they steer the search; the result is summed afresh
  double visits;
} PairSearch;

Factoring factoring_new(const RiskGraph *graph) {
  return (Factoring){.tree = tree_new(graph), .marks = allocate_zeroed(graph->chances.count + 1, 1)};
}

void factoring_release(Factoring *factoring) {
  tree_release(&factoring->tree);
  RELEASE(factoring->branch_bounds);
  free(factoring->marks);
  *factoring = (Factoring){0};
}

static double allowed_gap(const PairSearch *search) {
  return fmax(search->tolerance.absolute, search->tolerance.relative * search->lost);
}

static double failure_of(const RiskGraph *graph, const Handles *risks) {
  double failure = 0;
  FOR_EACH (risk, *risks)
    failure += (1 - failure) * graph->chances.items[*risk].down;
  return failure;
}

// The probability that all further paths fail. It stops looking for them once the branch cannot matter.
static double bound_further(PairSearch *search, double importance) {
  BranchTree *tree = &search->factoring->tree;
  double negligible = allowed_gap(search) / (4 * search->visits), bound = 1;
  importance *= failure_of(tree->paths.graph, &tree->further);
  while (importance * bound > negligible && tree_find_further(tree))
    bound *= failure_of(tree->paths.graph, &tree->further);
  return bound;
}

static bool has_shared_risk(const BranchTree *tree) {
  for (size_t i = tree->own; i < tree->path.count; i++)
    if (tree->paths.graph->chances.items[tree->path.items[i]].uses > MOST_USES_WITHOUT_DETOURS)
      return true;
  return false;
}

enum { ON_FIRST = 1, ON_SECOND = 2, ON_BOTH = 3 };

// Marks the detours' risks. Then `bounds`, by a risk's mark, is the probability that both detours fail once
// it has: by a risk that they share, or else independently.
static void bound_by_detours(Factoring *factoring, double bounds[ON_BOTH + 1]) {
  BranchTree *tree = &factoring->tree;
  const RiskGraph *graph = tree->paths.graph;
  tree_find_detours(tree);
  double shared = 0;
  FOR_EACH (risk, tree->detours[0])
    factoring->marks[*risk] = ON_FIRST;
  FOR_EACH (risk, tree->detours[1])
    if ((factoring->marks[*risk] |= ON_SECOND) == ON_BOTH)
      shared += graph->chances.items[*risk].down;
  double first = bounds[ON_SECOND] = failure_of(graph, &tree->detours[0]);
  double second = bounds[ON_FIRST] = failure_of(graph, &tree->detours[1]);
  bounds[0] = fmin(shared + first * second, fmin(first, second));
  bounds[ON_BOTH] = 1;
}

static void explore(PairSearch *search, uint32_t branch) {
  Factoring *factoring = search->factoring;
  BranchTree *tree = &factoring->tree;
  const RiskChances *chances = tree->paths.graph->chances.items;
  double probability = 1, importance = 1;
  LossBounds *loss = &search->loss;
  if (branch != TRUNK) {
    BranchBounds *own = &factoring->branch_bounds.items[branch];
    probability = own->probability * chances[tree->branches.items[branch].risk].down;
    importance = own->importance * chances[tree->branches.items[branch].risk].down;
    loss = &own->if_down;
  }
  search->visits++;
  tree_visit(tree, branch);
  bool has_path = tree_find_first(tree);
  *loss = (LossBounds){!has_path, !has_path};
  if (!has_path) {
    search->lost += probability;
    return;
  }
  double bounds[ON_BOTH + 1] = {bound_further(search, importance)};
  bool has_detours = !tree->further.count && bounds[0] == 1 && has_shared_risk(tree);
  if (has_detours)
    bound_by_detours(factoring, bounds);
  uint32_t first = tree_split(tree, branch);
  for (uint32_t i = 0; i < tree->path.count; i++) {
    RiskChances risk = chances[tree->path.items[i]];
    bool is_lost = i < tree->own;
    double bound = bounds[factoring->marks[tree->path.items[i]]];
    PUSH(factoring->branch_bounds, {probability, importance, {0, 0}, {is_lost, is_lost ? 1 : bound}});
    if (is_lost)
      search->lost += probability * risk.down;
    else if (bound > 0) {
      search->gap += importance * risk.down * bound;
      HEAP_PUSH(tree->queue, least_key_first, {-importance * risk.down * bound, first + i});
    }
    probability *= risk.up;
    importance *= factoring->savings ? fmax(risk.up, risk.down) : risk.up;
  }
  for (size_t i = 0; has_detours && i < DETOURS; i++)
    FOR_EACH (risk, tree->detours[i])
      factoring->marks[*risk] = 0;
}

static double queued_gap(const Queue *queue) {
  double gap = 0;
  FOR_EACH (item, *queue)
    gap -= item->key;
  return gap;
}

static StopReason narrow(PairSearch *search, const Budget *budget) {
  BranchTree *tree = &search->factoring->tree;
  explore(search, TRUNK);
  for (double summed = search->gap; tree->queue.count;) {
    // Subtraction wears the running gap down, so it is summed afresh each time that it has lost some digits.
    if (search->gap < summed * 1e-6)
      summed = search->gap = queued_gap(&tree->queue);
    if (search->gap <= allowed_gap(search))
      break;
    double bytes =
        2.0 * (double)tree->branches.count * (sizeof(FactorBranch) + sizeof(BranchBounds) + sizeof(Queued));
    if (bytes > (double)budget->memory || tree->branches.count > UINT32_MAX / 2)
      return STOP_MEMORY;
    if (search->visits >= budget->steps)
      return STOP_STEP_LIMIT;
    if ((uint64_t)search->visits % VISITS_BETWEEN_POLLS == 0 && poll_budget(budget))
      return STOP_CANCELLED;
    Queued next = tree->queue.items[0];
    HEAP_DROP_FIRST(tree->queue, least_key_first);
    search->gap += next.key;
    explore(search, next.index);
  }
  return NOT_STOPPED;
}

static void add_saving(LossBounds *saving, const BranchBounds *bounds, double weight) {
  LossBounds up = bounds->if_up, down = bounds->if_down;
  double error = ROUNDING * (down.upper + up.upper);
  weight *= bounds->probability;
  saving->lower += weight * fmax(0, down.lower - up.upper - error);
  saving->upper += weight * (down.upper - up.lower + error);
}

// From the last branch to the first, so that each is whole before the one that leads to it.
static void sum_branches(PairSearch *search, double weight) {
  Factoring *factoring = search->factoring;
  const BranchTree *tree = &factoring->tree;
  for (size_t i = tree->branches.count; i--;) {
    FactorBranch branch = tree->branches.items[i];
    const BranchBounds *bounds = &factoring->branch_bounds.items[i];
    RiskChances chances = tree->paths.graph->chances.items[branch.risk];
    if (factoring->savings)
      add_saving(&factoring->savings[branch.risk], bounds, weight * chances.down);
    LossBounds *loss = &search->loss;
    if (branch.previous != TRUNK) {
      BranchBounds *previous = &factoring->branch_bounds.items[branch.previous];
      loss = branch.is_first ? &previous->if_down : &previous->if_up;
    }
    *loss = (LossBounds){chances.down * bounds->if_down.lower + chances.up * bounds->if_up.lower,
                         chances.down * bounds->if_down.upper + chances.up * bounds->if_up.upper};
  }
  factoring->unexplored += weight * queued_gap(&tree->queue);
}

StopReason factor_pair(Factoring *factoring, Edge ends, double weight, Tolerance tolerance,
                       const Budget *budget, LossBounds *loss) {
  PairSearch search = {.factoring = factoring, .tolerance = tolerance};
  tree_plant(&factoring->tree, ends);
  factoring->branch_bounds.count = 0;
  StopReason stop = narrow(&search, budget);
  sum_branches(&search, weight);
  *loss = search.loss;
  return stop;
}
