#include "common/netkat/model/network_chain.h"

#include "common/base/tuning.h"
#include "common/netkat/model/twins.h"

#include <string.h>

enum { DELIVERED_STATE };

typedef struct {
  SwitchIndex at;
  uint32_t leaf, seen, detour;
} State;

// Where the states of a switch are found.
typedef struct {
  const Shape *shape;  // NULL until the switch is reached
  uint32_t first_leaf; // its place in `leaf_states`
  SwitchIndex twin;    // the switch that stands for all that do the same; it may be this one
} Site;

typedef struct {
  SwitchCompiler *compiler;
  const Topology *topology;
  Hops *hops;
  bool arrivals_matter;
  // Where many leaves take the same links: by link, `seen` and `detour`, the state that it leads to, plus
  // one. It has room for the lowest values only, and is 0 where the state has not been needed.
  uint32_t *targets;
  uint32_t seen_extent, detour_extent;
  SwitchIndex *twins;  // where arrivals matter; NULL if they were not sought, or are few
  Site *sites;         // by switch
  Interner behaviours; // the note is the first switch
  Handles scratch;
  Handles leaf_states; // the first state that was found for each leaf of each site
  Memo other_states;
  VECTOR(State) states;
  Rows rows;
} Builder;

// Where arrivals do not matter, rows are too short to pay for find_twins(). Only switches with the very same
// next hops then share their states, as a pod's edge switches do.
static SwitchIndex find_twin(Builder *builder, SwitchIndex at, const Shape *shape) {
  if (builder->twins)
    return builder->twins[at];
  if (shape->slot_count < FEWEST_SLOTS_FOR_TWINS || builder->arrivals_matter)
    return at;
  uint32_t *words = RESERVE(builder->scratch, shape->slot_count + 1);
  for (uint32_t slot = 0; slot < shape->slot_count; slot++)
    words[slot] = builder->topology->links.items[slots_of(builder->compiler, at)[slot]].to;
  words[shape->slot_count] = builder->compiler->diagram_of[at];
  uint32_t *first = interned_note(
      &builder->behaviours, intern(&builder->behaviours, words, (shape->slot_count + 1) * sizeof *words));
  return *first == NO_SWITCH ? (*first = at) : *first;
}

static Site open_site(Builder *builder, SwitchIndex at) {
  const Shape *shape = shape_of_switch(builder->compiler, at);
  SwitchIndex twin = find_twin(builder, at, shape);
  if (twin != at)
    return builder->sites[twin].shape ? builder->sites[twin]
                                      : (builder->sites[twin] = open_site(builder, twin));
  Site site = {shape, (uint32_t)builder->leaf_states.count, at};
  for (uint32_t leaf = 0; leaf < shape->leaf_count; leaf++)
    PUSH(builder->leaf_states, NO_HANDLE);
  return site;
}

static uint32_t add_state(Builder *builder, State state) {
  PUSH(builder->states, state);
  return (uint32_t)builder->states.count - 1;
}

static inline uint32_t state_at(Builder *builder, SwitchIndex at, const uint32_t input[AXIS_COUNT]) {
  Site *site = &builder->sites[at];
  if (!site->shape) {
    if (is_destination(&builder->compiler->routes, at))
      return DELIVERED_STATE;
    *site = open_site(builder, at);
  }
  State state = {site->twin, shape_leaf(site->shape, input), input[SEEN_AXIS], input[DETOUR_AXIS]};
  uint32_t *first = &builder->leaf_states.items[site->first_leaf + state.leaf];
  if (*first == NO_HANDLE)
    return *first = add_state(builder, state);
  if (builder->states.items[*first].seen == state.seen &&
      builder->states.items[*first].detour == state.detour)
    return *first;
  MemoKey key = {*first, state.seen, state.detour};
  uint32_t other = memo_find(&builder->other_states, key);
  return other != NO_HANDLE ? other : memo_store(&builder->other_states, key, add_state(builder, state));
}

static uint32_t state_behind(Builder *builder, LinkIndex link, uint32_t seen, uint32_t detour) {
  uint32_t arrival = builder->arrivals_matter ? arrival_by_link(builder->compiler, link) : 0;
  return state_at(builder, builder->topology->links.items[link].to, (uint32_t[]){arrival, seen, detour});
}

static inline uint32_t target_of(Builder *builder, State from, const LinkIndex *slots, Move move) {
  if (move.slot == DROPPED)
    return LOSS_EXIT;
  LinkIndex link = slots[move.slot];
  uint32_t seen = move.seen == UNCHANGED ? from.seen : move.seen;
  uint32_t detour = move.detour == UNCHANGED ? from.detour : move.detour;
  if (seen >= builder->seen_extent || detour >= builder->detour_extent)
    return state_behind(builder, link, seen, detour);
  uint32_t *known =
      &builder->targets[((size_t)link * builder->seen_extent + seen) * builder->detour_extent + detour];
  if (!*known)
    *known = state_behind(builder, link, seen, detour) + 1;
  return *known - 1;
}

static void add_row(Builder *builder, State state) {
  Hops *hops = builder->hops;
  const SwitchDiagram *diagram = diagram_at(hops, builder->compiler->diagram_of[state.at]);
  const Shape *shape = builder->sites[state.at].shape;
  const LinkIndex *slots = slots_of(builder->compiler, state.at);
  uint32_t first = leaf_starts(shape)[state.leaf];
  uint32_t count = leaf_starts(shape)[state.leaf + 1] - first;
  const Move *moves = shape_moves(shape) + first;
  bool is_symbolic = hops->weights->kind == SYMBOLIC_WEIGHTS;
  const Weight *weights = diagram->has_doubles || is_symbolic ? NULL : diagram_weights(diagram) + first;
  Weight offset =
      diagram->has_doubles
          ? weights_append_doubles(hops->weights, diagram_doubles(diagram) + first, count)
          : weight_offset(hops, builder->compiler->diagram_of[state.at]) + (is_symbolic ? first : 0);
  Transitions *transitions = &builder->rows.transitions;
  Transition *row = RESERVE(*transitions, transitions->count + count) + transitions->count;
  for (uint32_t i = 0; i < count; i++)
    row[i] = (Transition){target_of(builder, state, slots, moves[i]), offset + (weights ? weights[i] : i)};
  transitions->count += count;
  PUSH(builder->rows.ends, transitions->count);
}

static void make_room_for_targets(Builder *builder) {
  enum { HIGHEST_SEEN = 7 };
  const ModelParameters *parameters = &builder->compiler->parameters;
  uint32_t bound = parameters->max_failures == NO_BOUND ? 0 : parameters->max_failures;
  builder->seen_extent = (bound < HIGHEST_SEEN ? bound : HIGHEST_SEEN) + 1;
  builder->detour_extent = parameters->scheme->uses_detour + 1;
  builder->targets = allocate_zeroed(builder->topology->links.count,
                                     sizeof(uint32_t) * builder->seen_extent * builder->detour_extent);
}

static size_t count_moves(const SwitchCompiler *compiler) {
  size_t moves = 0;
  for (SwitchIndex at = 0; at < compiler->graph->topology->switches.count; at++)
    if (!is_destination(&compiler->routes, at))
      moves += shape_of_switch(compiler, at)->move_count;
  return moves;
}

Chain network_chain(SwitchCompiler *compiler, uint32_t *starts, size_t count) {
  const Topology *topology = compiler->graph->topology;
  const Scheme *scheme = compiler->parameters.scheme;
  Builder builder = {compiler, topology, &compiler->forwardings.hops,
                     scheme->needs_levels || scheme->uses_came_from,
                     .sites = allocate_zeroed(topology->switches.count, sizeof(Site))};
  if (builder.arrivals_matter) {
    make_room_for_targets(&builder);
    if (!compiler->forwardings.is_baseline &&
        count_moves(compiler) > MOVES_FOR_A_LINK_FOR_TWINS * topology->links.count)
      builder.twins = find_twins(compiler);
  }
  RESERVE(builder.states, topology->switches.count);
  RESERVE(builder.leaf_states, topology->switches.count);
  RESERVE(builder.rows.ends, topology->switches.count);
  add_state(&builder, (State){0});
  PUSH(builder.rows.transitions, {DELIVERY_EXIT, RATIONAL_ONE});
  PUSH(builder.rows.ends, 1);
  for (size_t i = 0; i < count; i++)
    starts[i] = state_at(&builder, starts[i], (uint32_t[]){arrival_at_ingress(compiler, starts[i]), 0, 0});
  for (size_t state = DELIVERED_STATE + 1; state < builder.states.count; state++)
    add_row(&builder, builder.states.items[state]);
  free(builder.targets);
  free(builder.twins);
  free(builder.sites);
  interner_release(&builder.behaviours);
  RELEASE(builder.scratch);
  RELEASE(builder.leaf_states);
  memo_release(&builder.other_states);
  RELEASE(builder.states);
  return (Chain){builder.hops->weights, .rows = builder.rows};
}
