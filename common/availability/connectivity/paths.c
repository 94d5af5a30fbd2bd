#include "common/availability/connectivity/paths.h"

#include <math.h>

// Of a risk that is certain. Its element must stay usable, for the scenarios in which it never fails.
#define HIGHEST_HAZARD 100.0

// Of a risk too unlikely for a double. A cost of 0 says that an element cannot fail.
#define LEAST_HAZARD 1e-300

typedef struct Reached {
  uint64_t search;
  double distance;
  Neighbour from;
} Reached;

// Most elements are not looked at again before their next change, and one may have hundreds of risks.
static void set_status(ReliablePaths *paths, uint32_t risk, RiskStatus status) {
  paths->status[risk] = status;
  FOR_EACH (element, index_list(&paths->elements, risk))
    paths->costs[*element] = STALE_COST;
}

double renew_cost(ReliablePaths *paths, uint32_t element) {
  enum { RISKS_FOR_AN_EDGE = 8 };
  IndexList risks = index_list(&paths->graph->risks, element);
  double cost = 0;
  FOR_EACH (risk, risks) {
    if (paths->status[*risk] == RISK_DOWN) {
      cost = INFINITY;
      break;
    }
    if (paths->status[*risk] == RISK_UNKNOWN)
      cost += paths->is_shunned[*risk] ? HIGHEST_HAZARD : paths->hazards[*risk];
  }
  size_t work = risks.count / RISKS_FOR_AN_EDGE;
  paths->work += (double)work;
  return paths->costs[element] = cost;
}

ReliablePaths paths_new(const RiskGraph *graph) {
  size_t risk_count = graph->chances.count;
  ReliablePaths paths = {.graph = graph,
                         .elements = transpose_lists(&graph->risks, risk_count),
                         .status = allocate_zeroed(risk_count + 1, 1),
                         .is_shunned = allocate_zeroed(risk_count + 1, sizeof(bool)),
                         .hazards = allocate(risk_count + 1, sizeof(double)),
                         .costs = allocate(element_count(graph), sizeof(double))};
  for (int side = 0; side < 2; side++)
    paths.reached[side] = allocate_zeroed(graph->vertex_count, sizeof(Reached));
  for (uint32_t risk = 0; risk < risk_count; risk++)
    paths.hazards[risk] = fmax(LEAST_HAZARD, fmin(-log1p(-graph->chances.items[risk].down), HIGHEST_HAZARD));
  paths_restart(&paths);
  return paths;
}

void paths_release(ReliablePaths *paths) {
  index_lists_release(&paths->elements);
  RELEASE(paths->decided);
  free(paths->status);
  free(paths->is_shunned);
  free(paths->hazards);
  free(paths->costs);
  for (int side = 0; side < 2; side++) {
    free(paths->reached[side]);
    RELEASE(paths->queues[side]);
  }
}

void decide_risk(ReliablePaths *paths, uint32_t risk, RiskStatus status) {
  PUSH(paths->decided, risk);
  set_status(paths, risk, status);
}

void reopen_risks(ReliablePaths *paths, size_t kept) {
  while (paths->decided.count > kept)
    set_status(paths, POP(paths->decided), RISK_UNKNOWN);
}

void paths_restart(ReliablePaths *paths) {
  reopen_risks(paths, 0);
  for (uint32_t element = 0; element < element_count(paths->graph); element++)
    paths->costs[element] = STALE_COST;
  paths->work = 0;
}

void shun_risk(ReliablePaths *paths, uint32_t risk, bool is_shunned) {
  paths->is_shunned[risk] = is_shunned;
  set_status(paths, risk, paths->status[risk]);
}

// The best path so far: an edge, and the vertices at which the two searches have reached it.
typedef struct {
  double length;
  uint32_t edge, ends[2];
} Meeting;

// A distance includes the cost of the vertex reached.
static void settle_next(ReliablePaths *paths, int side, Meeting *best) {
  Queued next = paths->queues[side].items[0];
  HEAP_DROP_FIRST(paths->queues[side], least_key_first);
  Reached *here = paths->reached[side], *there = paths->reached[!side];
  if (next.key > here[next.index].distance)
    return;
  Neighbours neighbours = neighbours_of(paths->graph, next.index);
  paths->work += (double)neighbours.count;
  FOR_EACH (neighbour, neighbours) {
    uint32_t vertex = neighbour->vertex;
    double before = next.key + hazard_of(paths, paths->graph->vertex_count + neighbour->edge);
    double distance = before + hazard_of(paths, vertex);
    if (there[vertex].search == paths->search && before + there[vertex].distance < best->length) {
      *best = (Meeting){.length = before + there[vertex].distance, .edge = neighbour->edge};
      best->ends[side] = next.index;
      best->ends[!side] = vertex;
    }
    if (distance < best->length &&
        (here[vertex].search != paths->search || distance < here[vertex].distance)) {
      here[vertex] = (Reached){paths->search, distance, {next.index, neighbour->edge}};
      HEAP_PUSH(paths->queues[side], least_key_first, {distance, vertex});
    }
  }
}

static void add_open_risks(ReliablePaths *paths, IndexList list, Handles *risks) {
  FOR_EACH (risk, list)
    if (paths->status[*risk] == RISK_UNKNOWN) {
      paths->status[*risk] = RISK_UP; // until the path is listed
      PUSH(*risks, *risk);
    }
}

static void list_risks(ReliablePaths *paths, Meeting meeting, Handles *risks) {
  size_t first = risks->count;
  add_open_risks(paths, edge_risks(paths->graph, meeting.edge), risks);
  for (int side = 0; meeting.ends[0] != NO_HANDLE || meeting.ends[1] != NO_HANDLE; side = !side) {
    uint32_t vertex = meeting.ends[side];
    if (vertex == NO_HANDLE)
      continue;
    Neighbour from = paths->reached[side][vertex].from;
    add_open_risks(paths, vertex_risks(paths->graph, vertex), risks);
    if ((meeting.ends[side] = from.vertex) != NO_HANDLE)
      add_open_risks(paths, edge_risks(paths->graph, from.edge), risks);
  }
  for (size_t i = first, j = risks->count; i < j--; i++) {
    uint32_t outer = risks->items[j];
    paths->status[outer] = paths->status[risks->items[i]] = RISK_UNKNOWN;
    risks->items[j] = risks->items[i];
    risks->items[i] = outer;
  }
}

// Dijkstra's search, from both ends: it gives up as soon as either is walled in.
bool find_path(ReliablePaths *paths, const Handles ends[2], Handles *risks) {
  Queue *queues = paths->queues;
  paths->search++;
  for (int side = 0; side < 2; side++) {
    queues[side].count = 0;
    FOR_EACH (end, ends[side]) {
      double cost = hazard_of(paths, *end);
      paths->reached[side][*end] = (Reached){paths->search, cost, {NO_HANDLE, NO_HANDLE}};
      HEAP_PUSH(queues[side], least_key_first, {cost, *end});
    }
  }
  Meeting best = {.length = INFINITY};
  while (queues[0].count && queues[1].count && queues[0].items->key + queues[1].items->key < best.length)
    settle_next(paths, queues[1].count < queues[0].count, &best);
  if (best.length < INFINITY)
    list_risks(paths, best, risks);
  return best.length < INFINITY;
}
