#include "common/availability/connectivity/cuts.h"

#include "common/availability/connectivity/branches.h"

#include <float.h>
#include <math.h>

// Visits that are spent even after a stop, so that it still shows some cuts; and on the cuts that tie with
// the last one, so that the choice among them is the usual one. They take some tens of milliseconds.
enum { VISITS_OF_GRACE = 1000 };

typedef struct {
  const AvailabilityQuestion *question;
  BranchTree tree;
  double *costs;     // by risk: -log of its probability, as a whole number, so that equal sums are equal
  Handles down;      // in the branch being visited
  uint32_t *parents; // joins the vertices that are surely connected in it
  uint8_t *sides;    // by root: 1 with the source, 2 with the target, or 0 if that is open
} CutSearch;

static double least_cost(const CutSearch *search, const Handles *risks) {
  double least = INFINITY;
  FOR_EACH (risk, *risks)
    least = fmin(least, search->costs[*risk]);
  return least;
}

static bool is_minimal(CutSearch *search) {
  ReliablePaths *paths = &search->tree.paths;
  search->tree.ends[0].count = search->tree.ends[1].count = 1;
  bool is_needed = true;
  for (size_t i = 0; is_needed && i < search->down.count; i++) {
    decide_risk(paths, search->down.items[i], RISK_UP);
    is_needed = find_path(paths, search->tree.ends, &search->tree.further);
    decide_risk(paths, search->down.items[i], RISK_DOWN);
  }
  return is_needed;
}

// Whether the element would only join what the elements that are surely up have joined.
static bool is_bypassed(CutSearch *search, uint32_t element) {
  const RiskGraph *graph = search->tree.paths.graph;
  if (element >= graph->vertex_count) {
    const uint32_t *ends = graph->edges.items[element - graph->vertex_count].ends;
    return find_root(search->parents, ends[0]) == find_root(search->parents, ends[1]);
  }
  if (element == search->tree.ends[0].items[0] || element == search->tree.ends[1].items[0])
    return false;
  Neighbours neighbours = neighbours_of(graph, element);
  FOR_EACH (next, neighbours)
    if (find_root(search->parents, next->vertex) != find_root(search->parents, neighbours.items->vertex))
      return false;
  return true;
}

static void join_sure_edges(CutSearch *search) {
  ReliablePaths *paths = &search->tree.paths;
  const RiskGraph *graph = paths->graph;
  for (uint32_t vertex = 0; vertex < graph->vertex_count; vertex++) {
    search->parents[vertex] = vertex;
    search->sides[vertex] = 0;
  }
  for (uint32_t edge = 0; edge < graph->edges.count; edge++) {
    const uint32_t *ends = graph->edges.items[edge].ends;
    if (hazard_of(paths, graph->vertex_count + edge) + hazard_of(paths, ends[0]) +
            hazard_of(paths, ends[1]) ==
        0)
      search->parents[find_root(search->parents, ends[0])] = find_root(search->parents, ends[1]);
  }
}

// Whether some risk that is down can be in no minimal cut of the branch. Without this, a chain of k diamonds
// has 2^k branches.
static bool has_needless_risk(CutSearch *search) {
  FOR_EACH (risk, search->down) {
    bool is_needless = true;
    FOR_EACH (element, index_list(&search->tree.paths.elements, *risk))
      is_needless = is_needless && is_bypassed(search, *element);
    if (is_needless)
      return true;
  }
  return false;
}

// An edge of a minimal cut runs from the source's side to the target's, so one end places the other.
// Paths to that must be cut as well, which keeps the search from adding failures to a smaller cut.
// Returns false if both ends are on one side.
static bool add_ends(CutSearch *search) {
  BranchTree *tree = &search->tree;
  const RiskGraph *graph = tree->paths.graph;
  for (int side = 0; side < 2; side++)
    search->sides[find_root(search->parents, tree->ends[side].items[0])] = side + 1;
  for (size_t i = search->down.count; i--;) {
    IndexList elements = index_list(&tree->paths.elements, search->down.items[i]);
    if (elements.count > 1 || *elements.items < graph->vertex_count)
      continue;
    const uint32_t *ends = graph->edges.items[*elements.items - graph->vertex_count].ends;
    for (int end = 0; end < 2; end++) {
      uint8_t near = search->sides[find_root(search->parents, ends[end])];
      uint8_t *far = &search->sides[find_root(search->parents, ends[!end])];
      if (near && *far == near)
        return false;
      if (near && !*far) {
        *far = near == 1 ? 2 : 1;
        PUSH(tree->ends[*far - 1], ends[!end]);
      }
    }
  }
  return true;
}

static void explore(CutSearch *search, uint32_t branch, Availability *answer) {
  BranchTree *tree = &search->tree;
  tree_visit(tree, branch);
  double cost = 0, further = 0;
  search->down.count = 0;
  FOR_EACH (risk, tree->paths.decided)
    if (tree->paths.status[*risk] == RISK_DOWN) {
      PUSH(search->down, *risk);
      cost += search->costs[*risk];
    }
  join_sure_edges(search);
  if (has_needless_risk(search) || !add_ends(search))
    return;
  if (!tree_find_first(tree)) {
    if (is_minimal(search))
      add_cut(search->question, view_list(search->down), answer);
    return;
  }
  while (tree_find_further(tree))
    further += least_cost(search, &tree->further);
  uint32_t first = tree_split(tree, branch);
  for (uint32_t i = 0; i < tree->path.count; i++) {
    double bound = cost + search->costs[tree->path.items[i]] + (i < tree->own ? 0 : further);
    if (bound < INFINITY)
      HEAP_PUSH(tree->queue, least_key_first, {bound, first + i});
  }
}

static void explore_next(CutSearch *search, Availability *answer) {
  uint32_t branch = search->tree.queue.items->index;
  HEAP_DROP_FIRST(search->tree.queue, least_key_first);
  explore(search, branch, answer);
}

static StopReason search_cuts(CutSearch *search, const Budget *budget, Availability *answer) {
  BranchTree *tree = &search->tree;
  explore(search, TRUNK, answer);
  double last = 0;
  for (size_t visits = 0; tree->queue.count && answer->cuts.count < search->question->cut_count; visits++) {
    if (2.0 * (double)tree->branches.count * (sizeof(FactorBranch) + sizeof(Queued)) > (double)budget->memory)
      return STOP_MEMORY;
    if (visits > VISITS_OF_GRACE && poll_budget(budget))
      return poll_budget(budget);
    last = tree->queue.items->key;
    explore_next(search, answer);
  }
  for (size_t visits = 0; visits < VISITS_OF_GRACE && tree->queue.count && tree->queue.items->key <= last;
       visits++)
    explore_next(search, answer);
  return NOT_STOPPED;
}

// The probability may be too small for any float.
static double cost_of(mpq_srcptr probability) {
  long double value = fraction_to_float(probability);
  if (value >= LDBL_MIN)
    return (double)roundl(-logl(value) * 0x1p36L);
  long above, below;
  double ratio =
      mpz_get_d_2exp(&above, mpq_numref(probability)) / mpz_get_d_2exp(&below, mpq_denref(probability));
  return round((M_LN2 * (double)(below - above) - log(ratio)) * 0x1p36);
}

StopReason find_cuts(const AvailabilityQuestion *question, const RiskGraph *graph, const Budget *budget,
                     Availability *answer) {
  CutSearch search = {question, tree_new(graph), allocate(graph->chances.count + 1, sizeof(double)),
                      .parents = allocate(graph->vertex_count, sizeof(uint32_t)),
                      .sides = allocate(graph->vertex_count, 1)};
  for (size_t risk = 0; risk < graph->chances.count; risk++)
    search.costs[risk] =
        cost_of(rational_value(question->topology->rationals, question->risks->items[risk].probability));
  uint32_t target = target_vertex(graph, &question->targets.items[answer->worst_target]);
  tree_plant(&search.tree, (Edge){{answer->worst_source, target}});
  StopReason stop = search_cuts(&search, budget, answer);
  rank_cuts(question, answer);
  tree_release(&search.tree);
  free(search.costs);
  free(search.parents);
  free(search.sides);
  RELEASE(search.down);
  return stop;
}
