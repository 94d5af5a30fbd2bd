#include "common/availability/connectivity/states.h"

#include <string.h>

// A state's key is its bits, and then for each slot the block, or 0 for a vertex that is down.
typedef uint8_t Chunk __attribute__((vector_size(16)));
enum { CHUNK = sizeof(Chunk), MOST_BLOCKS = UINT8_MAX - 1 };

// States between looks at the limits: about a millisecond's worth.
enum { STATES_BETWEEN_POLLS = 1 << 14 };

typedef struct {
  double probability, if_up;
  uint8_t newest;
} StateWeight;

// The keys and weights of one level.
typedef struct {
  VECTOR(Chunk) keys;
  VECTOR(StateWeight) weights;
  size_t chunks; // in each key
} LevelStates;

typedef struct {
  Pruning pruning;
  LevelStates layer, next;
  Handles table; // of the next layer, by hash
  int shift;     // from a hash to a place in the table
  size_t bit_chunks;
  Chunk *key, *kept; // the key being made, and a mask of what outlasts the step
  const SweepStep *step;
  IndexList tested;
  RiskChances chances;
} SweepBuilder;

static size_t chunks_for(size_t bytes) { return (bytes + CHUNK - 1) / CHUNK; }

static uint8_t largest(const uint8_t *bytes, size_t count) {
  uint8_t most = 0;
  for (size_t i = 0; i < count; i++)
    most = bytes[i] > most ? bytes[i] : most;
  return most;
}

static inline bool is_same_key(const Chunk *a, const Chunk *b, size_t chunks) {
  for (size_t i = 0; i < chunks; i++)
    if (memcmp((const uint8_t *)&a[i], (const uint8_t *)&b[i], CHUNK) != 0)
      return false;
  return true;
}

// Finds or makes the next layer's state with this key, and adds to its weight.
static inline uint32_t reach(SweepBuilder *builder, const Chunk *key, StateWeight weight) {
  LevelStates *next = &builder->next;
  uint32_t count = (uint32_t)next->weights.count;
  Chunk *stored = next->keys.items + count * next->chunks;
  uint64_t hash = 0;
  for (size_t i = 0; i < next->chunks; i++) {
    stored[i] = key[i] & builder->kept[i];
    uint64_t words[2];
    memcpy(words, &stored[i], CHUNK);
    hash = (hash ^ words[0]) * 0x9e3779b97f4a7c15 + words[1];
    hash = (hash ^ hash >> 32) * 0xbf58476d1ce4e5b9;
  }
  for (size_t place = hash >> builder->shift;; place = (place + 1) & (builder->table.count - 1)) {
    uint32_t found = builder->table.items[place];
    if (found == NO_HANDLE) {
      next->weights.items[next->weights.count++] = weight;
      return builder->table.items[place] = count;
    }
    if (is_same_key(next->keys.items + found * next->chunks, stored, next->chunks)) {
      next->weights.items[found].probability += weight.probability;
      next->weights.items[found].if_up += weight.if_up;
      return found;
    }
  }
}

static inline bool is_taken_down(const SweepBuilder *builder, const Chunk *key) {
  FOR_EACH (bit, builder->tested)
    if (((const uint8_t *)key)[*bit / 8] >> *bit % 8 & 1)
      return true;
  return false;
}

static inline StateWeight weight_if(const SweepBuilder *builder, StateWeight weight, int arc) {
  RiskChances chances = builder->chances;
  if (arc == IF_DOWN)
    return (StateWeight){weight.probability * chances.down, weight.if_up * chances.down, 0};
  return (StateWeight){weight.probability * chances.up,
                       weight.if_up * chances.up + weight.probability * chances.down, 0};
}

static inline void pass_through(SweepBuilder *builder, FrontierState *state, const Chunk *key,
                                StateWeight weight) {
  weight = (StateWeight){weight.probability, weight.if_up + weight.probability * builder->chances.down, 0};
  state->next[IF_UP] = state->next[IF_DOWN] = reach(builder, key, weight);
}

static inline void draw_edge(SweepBuilder *builder, FrontierState *state, const Chunk *key,
                             StateWeight weight) {
  const uint8_t *blocks = (const uint8_t *)(key + builder->bit_chunks);
  uint8_t a = blocks[builder->step->slots[0]], b = blocks[builder->step->slots[1]];
  if (a == b || !a || !b || is_taken_down(builder, key)) {
    pass_through(builder, state, key, weight);
    return;
  }
  uint8_t low = state->low = a < b ? a : b, high = state->high = a < b ? b : a;
  for (size_t i = 0; i < builder->next.chunks; i++) {
    Chunk chunk = key[i], is_high = (Chunk)(chunk == high);
    builder->key[i] =
        i < builder->bit_chunks ? chunk : (is_high & low) | (~is_high & (chunk + (Chunk)(chunk > high)));
  }
  state->next[IF_UP] = reach(builder, builder->key, weight_if(builder, weight, IF_UP));
  if (builder->step->risk != NO_HANDLE)
    state->next[IF_DOWN] = reach(builder, key, weight_if(builder, weight, IF_DOWN));
}

static void draw_vertex(SweepBuilder *builder, FrontierState *state, const Chunk *old, StateWeight weight) {
  Chunk *key = builder->key;
  size_t old_chunks = builder->layer.chunks, before = builder->bit_chunks * CHUNK + builder->step->slots[0];
  memcpy(key, old, old_chunks * CHUNK);
  key[old_chunks] = (Chunk){0};
  memcpy((uint8_t *)key + before + 1, (const uint8_t *)old + before, old_chunks * CHUNK - before);
  uint8_t *slot = (uint8_t *)key + before;
  *slot = 0;
  if (is_taken_down(builder, old)) {
    pass_through(builder, state, key, weight);
    return;
  }
  if (builder->step->risk != NO_HANDLE)
    state->next[IF_DOWN] = reach(builder, key, weight_if(builder, weight, IF_DOWN));
  uint8_t block = state->low = largest(slot - builder->step->slots[0], builder->step->slots[0]) + 1;
  for (size_t i = builder->bit_chunks; i < builder->next.chunks; i++)
    key[i] -= (Chunk)(key[i] >= block);
  *slot = block;
  weight = weight_if(builder, weight, IF_UP);
  weight.newest = block;
  state->next[IF_UP] = reach(builder, key, weight);
}

static void draw_bit(SweepBuilder *builder, FrontierState *state, const Chunk *key, StateWeight weight) {
  state->next[IF_UP] = reach(builder, key, weight_if(builder, weight, IF_UP));
  memcpy(builder->key, key, builder->layer.chunks * CHUNK);
  ((uint8_t *)builder->key)[builder->step->subject / 8] |= 1 << builder->step->subject % 8;
  state->next[IF_DOWN] = reach(builder, builder->key, weight_if(builder, weight, IF_DOWN));
}

static void begin_step(SweepBuilder *builder, const Sweep *sweep, const RiskGraph *graph, uint32_t index) {
  const SweepStep *step = builder->step = &sweep->steps.list.items[index];
  builder->tested = index_list(&sweep->steps.tested, index);
  builder->chances = step->risk == NO_HANDLE ? (RiskChances){.up = 1} : graph->chances.items[step->risk];
  size_t kept = builder->bit_chunks * CHUNK + step->width, most = 2 * builder->layer.weights.count;
  builder->next.chunks = chunks_for(kept);
  memset(builder->kept, 0, builder->next.chunks * CHUNK);
  memset(builder->kept, 0xff, kept);
  FOR_EACH (bit, index_list(&sweep->steps.cleared, index))
    ((uint8_t *)builder->kept)[*bit / 8] ^= 1 << *bit % 8;
  RESERVE(builder->next.keys, (most + 1) * builder->next.chunks);
  RESERVE(builder->next.weights, most);
  builder->next.weights.count = 0;
  builder->shift = __builtin_clzll(most + most / 2 + 1);
  builder->table.count = (size_t)1 << (64 - builder->shift);
  memset(RESERVE(builder->table, builder->table.count), 0xff, builder->table.count * sizeof(uint32_t));
}

// Makes a level of the next layer's states that are likely enough.
static void end_step(SweepBuilder *builder, Sweep *sweep) {
  LevelStates next = builder->next;
  uint32_t *places = builder->table.items, kept = 0;
  FrontierState *states = allocate(next.weights.count + 1, sizeof *states);
  for (size_t i = 0; i < next.weights.count; i++) {
    StateWeight weight = next.weights.items[i];
    const Chunk *key = next.keys.items + i * next.chunks;
    bool is_likely =
        weight.probability + (builder->pruning.for_savings ? weight.if_up : 0) >= builder->pruning.threshold;
    uint8_t blocks = is_likely ? largest((const uint8_t *)(key + builder->bit_chunks),
                                         (next.chunks - builder->bit_chunks) * CHUNK)
                               : UINT8_MAX;
    if (blocks > MOST_BLOCKS) {
      sweep->dropped += weight.probability;
      sweep->dropped_if_up += weight.if_up;
      places[i] = NO_HANDLE;
      continue;
    }
    for (size_t chunk = 0; chunk < next.chunks; chunk++)
      next.keys.items[kept * next.chunks + chunk] = key[chunk];
    next.weights.items[kept] = weight;
    states[kept] = (FrontierState){{NO_HANDLE, NO_HANDLE}, .blocks = blocks, .newest = weight.newest};
    places[i] = kept++;
  }
  if (kept < next.weights.count)
    FOR_EACH (state, LAST(sweep->levels))
      for (int arc = IF_UP; arc <= IF_DOWN; arc++)
        state->next[arc] = state->next[arc] == NO_HANDLE ? NO_HANDLE : places[state->next[arc]];
  PUSH(sweep->levels, {reallocate(states, kept + 1, sizeof *states), kept, kept});
  sweep->size += kept;
  next.weights.count = kept;
  builder->next = builder->layer;
  builder->layer = next;
}

static StopReason check_limits(const SweepBuilder *builder, const Sweep *sweep, const Budget *budget) {
  // A layer may double, and its vectors have up to twice the room that they need.
  size_t each = 6 * ((builder->layer.chunks + 1) * CHUNK + sizeof(StateWeight)) + 6 * sizeof(uint32_t);
  size_t count = builder->layer.weights.count;
  if (sweep->size * sizeof(FrontierState) + (double)(count * each) > (double)budget->memory ||
      count > UINT32_MAX / 4)
    return STOP_MEMORY;
  return sweep->size > budget->steps ? STOP_STEP_LIMIT : NOT_STOPPED;
}

static StopReason take_steps(SweepBuilder *builder, Sweep *sweep, const RiskGraph *graph,
                             const Budget *budget) {
  size_t done = 0;
  for (uint32_t index = 0; index < sweep->steps.list.count; index++) {
    StopReason stop = check_limits(builder, sweep, budget);
    if (stop != NOT_STOPPED)
      return stop;
    begin_step(builder, sweep, graph, index);
    const Chunk *key = builder->layer.keys.items;
    const StateWeight *weight = builder->layer.weights.items;
    FOR_EACH (state, LAST(sweep->levels)) {
      if (++done % STATES_BETWEEN_POLLS == 0 && poll_budget(budget))
        return STOP_CANCELLED;
      switch (builder->step->kind) {
      case STEP_VERTEX: draw_vertex(builder, state, key, *weight++); break;
      case STEP_EDGE: draw_edge(builder, state, key, *weight++); break;
      case STEP_BIT: draw_bit(builder, state, key, *weight++); break;
      }
      key += builder->layer.chunks;
    }
    end_step(builder, sweep);
  }
  return NOT_STOPPED;
}

StopReason sweep_build(Sweep *sweep, const RiskGraph *graph, const Handles *order, Pruning pruning,
                       const Budget *budget) {
  *sweep = (Sweep){.steps = steps_of(graph, order), .size = 1};
  SweepBuilder builder = {.pruning = pruning, .bit_chunks = chunks_for((sweep->steps.bit_count + 7) / 8)};
  size_t longest = builder.bit_chunks + chunks_for(sweep->steps.widest) + 1;
  builder.key = allocate_zeroed(longest, CHUNK);
  builder.kept = allocate_zeroed(longest, CHUNK);
  builder.layer.chunks = builder.bit_chunks;
  memset(RESERVE(builder.layer.keys, longest), 0, longest * CHUNK);
  PUSH(builder.layer.weights, {.probability = 1});
  FrontierStates first = {0};
  PUSH(first, {.next = {NO_HANDLE, NO_HANDLE}});
  PUSH(sweep->levels, first);
  StopReason stop = take_steps(&builder, sweep, graph, budget);
  RELEASE(builder.layer.keys);
  RELEASE(builder.layer.weights);
  RELEASE(builder.next.keys);
  RELEASE(builder.next.weights);
  RELEASE(builder.table);
  free(builder.key);
  free(builder.kept);
  return stop;
}

void sweep_release(Sweep *sweep) {
  FOR_EACH (level, sweep->levels)
    RELEASE(*level);
  RELEASE(sweep->levels);
  steps_release(&sweep->steps);
}
