#include "common/availability/connectivity/order.h"

#include "common/availability/connectivity/skeleton.h"
#include "common/availability/connectivity/steps.h"
#include "common/base/tuning.h"

#include <math.h>
#include <string.h>

#define TAKEN 0x80000000u

// The first vertices of an order.
typedef struct {
  uint32_t *to_come; // by vertex: its neighbours that are not taken, plus TAKEN if it is itself
  Handles boundary;  // the vertices to come that have a neighbour taken, oldest first
  uint32_t width;    // of the frontier
  uint32_t last;     // in the trail
  uint32_t heirs;    // how many of the chosen extensions still need it
  double cost;
  uint64_t hash; // of the set taken
} OrderPrefix;

typedef VECTOR(OrderPrefix) OrderPrefixes;

typedef struct {
  double rank, cost;
  uint64_t hash;
  uint32_t prefix, vertex, width, number;
} Extension;

typedef struct {
  uint32_t vertex, width, previous;
} TrailStep;

typedef struct {
  const Skeleton *skeleton;
  OrderGoal goal;
  OrderPrefixes prefixes;
  VECTOR(Extension) extensions;
  VECTOR(TrailStep) trail;
} Beam;

static uint64_t scramble(uint64_t bits) {
  bits = (bits + 1) * 0x9e3779b97f4a7c15;
  return (bits ^ bits >> 29) * 0xbf58476d1ce4e5b9;
}

static Extension extension_of(const Beam *beam, uint32_t index, uint32_t vertex) {
  const OrderPrefix *prefix = &beam->prefixes.items[index];
  const SkeletonEdges *edges_at = beam->skeleton->edges_at;
  uint32_t width = prefix->width + (prefix->to_come[vertex] > 0), boundary = (uint32_t)prefix->boundary.count;
  double strength = 0;
  FOR_EACH (edge, edges_at[vertex]) {
    uint32_t to_come = prefix->to_come[edge->vertex];
    width -= to_come == TAKEN + 1;
    boundary += to_come == edges_at[edge->vertex].count;
    strength += to_come & TAKEN ? edge->strength : 0;
  }
  // The boundary foretells the frontier's width a few vertices on.
  double cost = prefix->cost + (double)width * width, rank = cost + 2.0 * width * boundary;
  if (beam->goal == ORDER_ATTACHED)
    rank = width - strength * beam->skeleton->vertex_count;
  return (Extension){rank,   cost,  prefix->hash ^ scramble(vertex), index,
                     vertex, width, (uint32_t)beam->extensions.count};
}

// A vertex that does not widen the frontier is never worse taken at once, so it is the only extension.
static void list_extensions(Beam *beam, uint32_t index) {
  const OrderPrefix *prefix = &beam->prefixes.items[index];
  size_t first = beam->extensions.count;
  FOR_EACH (vertex, prefix->boundary)
    PUSH(beam->extensions, extension_of(beam, index, *vertex));
  if (beam->goal != ORDER_NARROW)
    return;
  Extension best = beam->extensions.items[first];
  for (const Extension *other = beam->extensions.items + first; other <= &LAST(beam->extensions); other++)
    if (other->width < best.width || (other->width == best.width && other->rank <= best.rank))
      best = *other;
  if (best.width <= prefix->width) {
    beam->extensions.count = first;
    PUSH(beam->extensions, best);
  }
}

static int by_rank(const void *left, const void *right) {
  const Extension *a = left, *b = right;
  return a->rank != b->rank ? ORDER(a->rank, b->rank) : ORDER(a->number, b->number);
}

// Keeps the best extensions that take different sets.
static void choose_extensions(Beam *beam, size_t most) {
  Extension *items = beam->extensions.items;
  if (most > 1)
    qsort(items, beam->extensions.count, sizeof *items, by_rank);
  else
    FOR_EACH (other, beam->extensions)
      *items = by_rank(other, items) < 0 ? *other : *items;
  size_t kept = 0;
  for (size_t i = 0; i < beam->extensions.count && kept < most; i++) {
    size_t same = 0;
    while (same < kept && items[same].hash != items[i].hash)
      same++;
    if (same == kept)
      items[kept++] = items[i];
  }
  beam->extensions.count = kept;
}

static OrderPrefix extend(Beam *beam, const Extension *extension) {
  const SkeletonEdges *edges_at = beam->skeleton->edges_at;
  OrderPrefix *parent = &beam->prefixes.items[extension->prefix], child = *parent;
  if (--parent->heirs) {
    child.to_come = copy_array(parent->to_come, beam->skeleton->vertex_count, sizeof(uint32_t));
    child.boundary = (Handles){0};
    RESERVE(child.boundary, parent->boundary.count);
  }
  child.boundary.count = 0;
  FOR_EACH (vertex, parent->boundary)
    if (*vertex != extension->vertex)
      child.boundary.items[child.boundary.count++] = *vertex;
  if (!parent->heirs)
    *parent = (OrderPrefix){0};
  child.to_come[extension->vertex] |= TAKEN;
  FOR_EACH (edge, edges_at[extension->vertex])
    if (child.to_come[edge->vertex]-- == edges_at[edge->vertex].count)
      PUSH(child.boundary, edge->vertex);
  PUSH(beam->trail, {extension->vertex, extension->width, child.last});
  return (OrderPrefix){child.to_come,   child.boundary, extension->width, (uint32_t)beam->trail.count - 1, 0,
                       extension->cost, extension->hash};
}

static void release_prefixes(Beam *beam) {
  FOR_EACH (prefix, beam->prefixes) {
    free(prefix->to_come);
    RELEASE(prefix->boundary);
  }
  RELEASE(beam->prefixes);
}

static void advance(Beam *beam, size_t beam_width) {
  beam->extensions.count = 0;
  for (uint32_t index = 0; index < beam->prefixes.count; index++)
    list_extensions(beam, index);
  choose_extensions(beam, beam_width);
  FOR_EACH (extension, beam->extensions)
    beam->prefixes.items[extension->prefix].heirs++;
  OrderPrefixes next = {allocate(beam->extensions.count, sizeof(OrderPrefix)), 0, beam->extensions.count};
  FOR_EACH (extension, beam->extensions)
    next.items[next.count++] = extend(beam, extension);
  release_prefixes(beam);
  beam->prefixes = next;
}

typedef struct {
  Handles vertices;
  double size; // about how many states a complete sweep has
} CoreOrder;

// If it is stopped, the order is the core's own, and its size is infinite.
static CoreOrder order_core(const Skeleton *skeleton, OrderGoal goal, uint32_t start, size_t beam_width,
                            const Budget *budget) {
  Beam beam = {.skeleton = skeleton, .goal = goal};
  PUSH(beam.prefixes, {.to_come = allocate(skeleton->vertex_count, sizeof(uint32_t)), .last = NO_HANDLE});
  for (uint32_t vertex = 0; vertex < skeleton->vertex_count; vertex++)
    beam.prefixes.items->to_come[vertex] = (uint32_t)skeleton->edges_at[vertex].count;
  enum { STEPS_BETWEEN_LOOKS = 32 };
  size_t count = skeleton->core.count;
  size_t taken = 0;
  for (size_t next = 0; taken < count && (taken % STEPS_BETWEEN_LOOKS || !poll_budget(budget)); taken++) {
    while (beam.prefixes.items->to_come[start] & TAKEN && !beam.prefixes.items->boundary.count)
      start = skeleton->core.items[next++];
    if (!beam.prefixes.items->boundary.count)
      FOR_EACH (prefix, beam.prefixes)
        PUSH(prefix->boundary, start);
    advance(&beam, beam_width);
  }
  bool is_whole = taken == count;
  CoreOrder order = {{copy_array(skeleton->core.items, count, sizeof(uint32_t)), count, count},
                     is_whole ? 0 : INFINITY};
  for (uint32_t step = beam.prefixes.items->last; is_whole && step != NO_HANDLE;
       step = beam.trail.items[step].previous) {
    order.vertices.items[--count] = beam.trail.items[step].vertex;
    order.size += likely_states(beam.trail.items[step].width);
  }
  release_prefixes(&beam);
  RELEASE(beam.extensions);
  RELEASE(beam.trail);
  return order;
}

static void keep_smaller(CoreOrder *best, CoreOrder other) {
  bool is_smaller = other.size < best->size;
  free(is_smaller ? best->vertices.items : other.vertices.items);
  *best = is_smaller ? other : *best;
}

// The first start is on the rim, where the vertices have few neighbours.
static uint32_t start_for(const Skeleton *skeleton, uint64_t seed) {
  uint32_t start = skeleton->core.items[(scramble(seed) >> 32) % skeleton->core.count];
  FOR_EACH (vertex, skeleton->core)
    if (!seed && skeleton->edges_at[*vertex].count < skeleton->edges_at[start].count)
      start = *vertex;
  return start;
}

// The start matters more than the beam does, so half of the effort goes to choosing it.
static CoreOrder narrow_order(const Skeleton *skeleton, uint32_t seed, double effort, const Budget *budget) {
  double affordable = effort / 2 / (double)skeleton->core.count / (BEAM_COST + skeleton->vertex_count / 4.0);
  size_t width = (size_t)fmax(1, fmin(affordable, WIDEST_BEAM));
  uint64_t first_seed = (uint64_t)seed * 2 * WIDEST_BEAM;
  CoreOrder best = order_core(skeleton, ORDER_NARROW, start_for(skeleton, first_seed), 1, budget);
  for (uint32_t attempt = 1, end = LAST(best.vertices); attempt <= width; attempt++) {
    // Where one order ends is a good place for another to start.
    uint32_t start = attempt % 2 ? end : start_for(skeleton, first_seed + attempt);
    CoreOrder order = order_core(skeleton, ORDER_NARROW, start, 1, budget);
    end = LAST(order.vertices);
    keep_smaller(&best, order);
  }
  if (width > 1)
    keep_smaller(&best, order_core(skeleton, ORDER_NARROW, best.vertices.items[0], width, budget));
  return best;
}

Handles find_order(const RiskGraph *graph, OrderGoal goal, uint32_t seed, double effort,
                   const Budget *budget) {
  Skeleton skeleton = skeleton_of(graph);
  CoreOrder core = goal == ORDER_NARROW ? narrow_order(&skeleton, seed, effort, budget)
                                        : order_core(&skeleton, goal, start_for(&skeleton, seed), 1, budget);
  Handles order = add_trees(&skeleton, &core.vertices);
  RELEASE(core.vertices);
  skeleton_release(&skeleton);
  return order;
}

bool is_order(const RiskGraph *graph, const uint32_t *vertices, size_t count) {
  bool *is_listed = allocate_zeroed(graph->vertex_count, sizeof *is_listed), is_valid = true;
  for (size_t i = 0; is_valid && i < count; i++)
    if ((is_valid = vertices[i] < graph->vertex_count && !is_listed[vertices[i]]))
      is_listed[vertices[i]] = true;
  for (uint32_t vertex = 0; is_valid && vertex < graph->vertex_count; vertex++)
    is_valid = is_listed[vertex] == is_relevant(graph, vertex);
  free(is_listed);
  return is_valid;
}
