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

static IndexLists elements_by_risk(const Graph *graph) {
  IndexLists lists = {0};
  PUSH(lists.first, 0);
  FOR_EACH (odds, graph->odds) {
    PUSH(lists.first, (uint32_t)lists.members.count);
    lists.members.count += odds->uses;
  }
  RESERVE(lists.members, lists.members.count + 1);
  for (uint32_t element = 0; element < element_count(graph); element++)
    FOR_EACH (risk, index_list(&graph->risks, element))
      lists.members.items[lists.first.items[*risk + 1]++] = element;
  return lists;
}

static void set_fate(Paths *paths, uint32_t risk, Fate fate) {
  paths->fates[risk] = fate;
  FOR_EACH (element, index_list(&paths->elements, risk)) {
    double cost = 0;
    FOR_EACH (other, index_list(&paths->graph->risks, *element))
      if (paths->fates[*other] != FATE_UP)
        cost += paths->fates[*other] == FATE_DOWN ? INFINITY : paths->hazards[*other];
    paths->costs[*element] = cost;
  }
}

Paths paths_new(const Graph *graph) {
  size_t risk_count = graph->odds.count;
  Paths paths = {.graph = graph,
                 .elements = elements_by_risk(graph),
                 .fates = allocate_zeroed(risk_count + 1, 1),
                 .hazards = allocate(risk_count + 1, sizeof(double)),
                 .costs = allocate_zeroed(element_count(graph), sizeof(double))};
  for (int side = 0; side < 2; side++)
    paths.reached[side] = allocate_zeroed(graph->vertex_count, sizeof(Reached));
  for (uint32_t risk = 0; risk < risk_count; risk++)
    paths.hazards[risk] = fmax(LEAST_HAZARD, fmin(-log1p(-graph->odds.items[risk].down), HIGHEST_HAZARD));
  for (uint32_t risk = 0; risk < risk_count; risk++)
    set_fate(&paths, risk, FATE_OPEN);
  return paths;
}

void paths_release(Paths *paths) {
  RELEASE(paths->elements.first);
  RELEASE(paths->elements.members);
  RELEASE(paths->decided);
  free(paths->fates);
  free(paths->hazards);
  free(paths->costs);
  for (int side = 0; side < 2; side++) {
    free(paths->reached[side]);
    RELEASE(paths->queues[side]);
  }
}

void decide_risk(Paths *paths, uint32_t risk, Fate fate) {
  PUSH(paths->decided, risk);
  set_fate(paths, risk, fate);
}

void reopen_risks(Paths *paths) {
  while (paths->decided.count)
    set_fate(paths, POP(paths->decided), FATE_OPEN);
}

// The best path so far: an edge, and the vertices at which the two searches have reached it.
typedef struct {
  double length;
  uint32_t edge, ends[2];
} Meeting;

// A distance includes the cost of the vertex reached.
static void settle_next(Paths *paths, int side, Meeting *best) {
  Queued next = queue_pop(&paths->queues[side]);
  Reached *here = paths->reached[side], *there = paths->reached[!side];
  if (next.key > here[next.index].distance)
    return;
  const double *edge_costs = paths->costs + paths->graph->vertex_count;
  Neighbours neighbours = neighbours_of(paths->graph, next.index);
  paths->work += (double)neighbours.count;
  FOR_EACH (neighbour, neighbours) {
    uint32_t vertex = neighbour->vertex;
    double before = next.key + edge_costs[neighbour->edge], distance = before + paths->costs[vertex];
    if (there[vertex].search == paths->search && before + there[vertex].distance < best->length) {
      *best = (Meeting){.length = before + there[vertex].distance, .edge = neighbour->edge};
      best->ends[side] = next.index;
      best->ends[!side] = vertex;
    }
    if (distance < best->length &&
        (here[vertex].search != paths->search || distance < here[vertex].distance)) {
      here[vertex] = (Reached){paths->search, distance, {next.index, neighbour->edge}};
      queue_push(&paths->queues[side], (Queued){distance, vertex});
    }
  }
}

static void add_open_risks(Paths *paths, IndexList list, Handles *risks) {
  FOR_EACH (risk, list)
    if (paths->fates[*risk] == FATE_OPEN) {
      paths->fates[*risk] = FATE_UP; // until the path is listed
      PUSH(*risks, *risk);
    }
}

static void list_risks(Paths *paths, Meeting meeting, Handles *risks) {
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
    paths->fates[outer] = paths->fates[risks->items[i]] = FATE_OPEN;
    risks->items[j] = risks->items[i];
    risks->items[i] = outer;
  }
}

// Dijkstra's search, from both ends: it gives up as soon as either is walled in.
bool find_path(Paths *paths, const Handles ends[2], Handles *risks) {
  Queue *queues = paths->queues;
  paths->search++;
  for (int side = 0; side < 2; side++) {
    queues[side].count = 0;
    FOR_EACH (end, ends[side]) {
      paths->reached[side][*end] = (Reached){paths->search, paths->costs[*end], {NO_HANDLE, NO_HANDLE}};
      queue_push(&queues[side], (Queued){paths->costs[*end], *end});
    }
  }
  Meeting best = {.length = INFINITY};
  while (queues[0].count && queues[1].count && queues[0].items->key + queues[1].items->key < best.length)
    settle_next(paths, queues[1].count < queues[0].count, &best);
  if (best.length < INFINITY)
    list_risks(paths, best, risks);
  return best.length < INFINITY;
}
