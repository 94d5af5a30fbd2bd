// An arm is picked with probability E[its guard holds / the number of guards that hold]. A forward pass
// carries the distribution of (fields that still matter, guards that held) over the events. At each guard,
// a backward pass supplies the expectation of 1/count from there on, which all arms share.
//
// Where the arms have shares, the count is the total of the shares, as a Rational.
//
// With d arms there are d counts at each event, or up to 2^d totals. Where they are many, rounded weights
// drop the count, and expand its reciprocal: see reciprocal.h. Each guard that holds is then a factor like a
// coin's.
#include "common/netkat/compile/passes.h"

#include "common/base/tuning.h"

// Some runs, and their probability.
typedef struct {
  Action assigned;
  uint32_t count;
  Mass weight;
} Bundle;

typedef VECTOR(Bundle) Bundles;

struct Passes {
  Diagrams *diagrams;
  Precision precision;
  const Timeline *timeline;
  Action input;
  Field lacking;
  bool limits_counts, has_too_many_counts, is_expanded;
  Memo count_numbers; // by event and fields: how many counts have come up, while `limits_counts`
  Masses masses;
  Bundles moves, forward, backward, picked;
  VECTOR(Span) lists; // of moves, or of backward bundles
  Memo known_moves, known_futures, tallies;
  uint32_t tally_count;
};

Passes *passes_new(Diagrams *diagrams, Precision precision) {
  Passes *passes = allocate_zeroed(1, sizeof *passes);
  passes->diagrams = diagrams;
  passes->precision = precision;
  masses_init(&passes->masses, diagrams);
  return passes;
}

void passes_free(Passes *passes) {
  masses_release(&passes->masses);
  RELEASE(passes->moves);
  RELEASE(passes->forward);
  RELEASE(passes->backward);
  RELEASE(passes->picked);
  RELEASE(passes->lists);
  memo_release(&passes->known_moves);
  memo_release(&passes->known_futures);
  memo_release(&passes->tallies);
  memo_release(&passes->count_numbers);
  free(passes);
}

Denominators path_denominators(Passes *passes, const Timeline *timeline) {
  return denominators_of(&passes->masses, timeline);
}

static uint32_t add_counts(const Passes *passes, uint32_t a, uint32_t b) {
  if (passes->is_expanded)
    return 0;
  return passes->timeline->has_shares ? rational_add(passes->diagrams->rationals, a, b) : a + b;
}

// A list that is being built at the end of `bundles`.
typedef struct {
  Bundles *bundles;
  size_t first;
  uint32_t number;
} Tally;

static Tally start_tally(Passes *passes, Bundles *bundles) {
  return (Tally){bundles, bundles->count, passes->tally_count++};
}

static Mass sum_for(Passes *passes, Tally tally, Bundle bundle) {
  // Most lists have a bundle for each value of a small counter, and a search of those beats hashing.
  enum { SEARCHED = 8 };
  size_t count = tally.bundles->count - tally.first;
  for (size_t i = 0; i < count && i < SEARCHED; i++) {
    const Bundle *known = &tally.bundles->items[tally.first + i];
    if (known->assigned == bundle.assigned && known->count == bundle.count)
      return known->weight;
  }
  MemoKey key = {bundle.assigned, bundle.count, tally.number};
  Mass sum = count > SEARCHED ? memo_find(&passes->tallies, key) : NO_HANDLE;
  if (sum != NO_HANDLE)
    return sum;
  sum = mass_zero(&passes->masses);
  PUSH(*tally.bundles, {bundle.assigned, bundle.count, sum});
  return count < SEARCHED ? sum : memo_store(&passes->tallies, key, sum);
}

// Adds the bundle's weight times a factor to the list's bundle of the same fields and count.
static void add_bundle(Passes *passes, Tally tally, Bundle bundle, Mass factor) {
  mass_add_product(&passes->masses, sum_for(passes, tally, bundle), bundle.weight, factor);
}

static Span store_list(Passes *passes, Memo *memo, MemoKey key, Span list) {
  memo_store(memo, key, (uint32_t)passes->lists.count);
  PUSH(passes->lists, list);
  return list;
}

// Where one event takes a run. The count of a move is the arm's share for a guard that holds.
static Span moves_from(Passes *passes, uint32_t position, Action assigned, FieldSet kept) {
  MemoKey key = {position, assigned, kept};
  uint32_t known = memo_find(&passes->known_moves, key);
  if (known != NO_HANDLE)
    return passes->lists.items[known];
  Actions *actions = &passes->diagrams->actions;
  const Event *event = &passes->timeline->events.items[position];
  Fdd reached = fdd_follow(passes->diagrams, event->fdd, assigned);
  if (!is_leaf(fdd_node(passes->diagrams, reached)))
    reached = fdd_follow(passes->diagrams, reached, action_then(actions, passes->input, assigned));
  const FddNode *leaf = fdd_node(passes->diagrams, reached);
  size_t first = passes->moves.count;
  if (!is_leaf(leaf))
    passes->lacking = passes->lacking == NO_FIELD ? leaf->field : passes->lacking;
  else if (event->arm != NO_ARM)
    PUSH(passes->moves,
         {action_keeping(actions, assigned, kept), reached == FDD_IDENTITY ? event->share : 0,
          reached == FDD_IDENTITY && passes->is_expanded ? mass_of_decay(&passes->masses, event->share)
                                                         : UNIT_MASS});
  else
    for (const Outcome *outcome = leaf_outcomes(leaf); outcome < leaf_outcomes(leaf) + leaf->count; outcome++)
      if (outcome->action != ACTION_DROP)
        PUSH(passes->moves, {action_keeping(actions, action_then(actions, assigned, outcome->action), kept),
                             0, mass_of_weight(&passes->masses, position, outcome->weight)});
  return store_list(passes, &passes->known_moves, key, (Span){first, passes->moves.count});
}

// A run that has chosen its arm.
typedef struct {
  uint32_t position, carried;
  Action assigned;
  uint32_t count;
} Chosen;

static Span future_of(Passes *passes, Chosen run);

static Span future_after(Passes *passes, Chosen run, size_t move) {
  Bundle step = passes->moves.items[move];
  return future_of(passes, (Chosen){run.position + 1, run.carried, step.assigned,
                                    add_counts(passes, run.count, step.count)});
}

static Span compute_future(Passes *passes, Chosen run) {
  FieldSet carried = passes->timeline->carried_sets.items[run.carried];
  if (run.position == passes->timeline->events.count) {
    Rational total = passes->timeline->has_shares
                         ? run.count
                         : rational_fraction(passes->diagrams->rationals, run.count, 1);
    Mass share = passes->is_expanded ? UNIT_MASS : mass_of_reciprocal(&passes->masses, total);
    PUSH(passes->backward, {action_keeping(&passes->diagrams->actions, run.assigned, carried), 0, share});
    return (Span){passes->backward.count - 1, passes->backward.count};
  }
  const Event *event = &passes->timeline->events.items[run.position];
  Span moves = moves_from(passes, run.position, run.assigned,
                          set_union(passes->diagrams->fields, event->kept_chosen, carried));
  if (event->arm != NO_ARM && moves.from < moves.to && passes->moves.items[moves.from].weight == UNIT_MASS)
    return future_after(passes, run, moves.from);
  // All of these first, so that this run's list is built in one piece.
  for (size_t move = moves.from; move < moves.to; move++)
    future_after(passes, run, move);
  Tally tally = start_tally(passes, &passes->backward);
  for (size_t move = moves.from; move < moves.to; move++)
    for (Span later = future_after(passes, run, move); later.from < later.to; later.from++)
      add_bundle(passes, tally, passes->backward.items[later.from], passes->moves.items[move].weight);
  return (Span){tally.first, passes->backward.count};
}

static void note_new_count(Passes *passes, Chosen run) {
  MemoKey key = {run.assigned, run.position, run.carried};
  uint32_t known = memo_find(&passes->count_numbers, key);
  uint32_t number = memo_store(&passes->count_numbers, key, known == NO_HANDLE ? 1 : known + 1);
  passes->has_too_many_counts |= number > MOST_PICK_COUNTS;
}

// For each final value of the carried fields, the expectation of [it is reached] / count.
static Span future_of(Passes *passes, Chosen run) {
  MemoKey key = {run.assigned, run.count,
                 run.position * (uint32_t)passes->timeline->carried_sets.count + run.carried};
  uint32_t known = memo_find(&passes->known_futures, key);
  if (known != NO_HANDLE)
    return passes->lists.items[known];
  if (passes->limits_counts)
    note_new_count(passes, run);
  if (passes->has_too_many_counts)
    return (Span){0};
  return store_list(passes, &passes->known_futures, key, compute_future(passes, run));
}

static void choose_arm(Passes *passes, uint32_t position, Bundle past, Tally tally) {
  Actions *actions = &passes->diagrams->actions;
  const Event *event = &passes->timeline->events.items[position];
  Action settled = action_then_keeping(actions, past.assigned, event->settled,
                                       action_of(actions, CHOSEN_ARM_FIELD, event->arm));
  for (Span future = future_of(passes, (Chosen){position, event->carried, past.assigned, past.count});
       future.from < future.to; future.from++) {
    Bundle end = passes->backward.items[future.from];
    end.assigned = action_then(actions, settled, end.assigned);
    add_bundle(passes, tally, end, past.weight);
  }
}

static void pass_forward(Passes *passes) {
  const Timeline *timeline = passes->timeline;
  Tally picked_tally = start_tally(passes, &passes->picked);
  PUSH(passes->forward, {ACTION_IDENTITY, 0, UNIT_MASS});
  Span layer = {0, 1};
  for (uint32_t position = 0, arms = 0;
       arms < timeline->arm_count && passes->lacking == NO_FIELD && !passes->has_too_many_counts;
       position++) {
    const Event *event = &timeline->events.items[position];
    Tally tally = start_tally(passes, &passes->forward);
    for (size_t i = layer.from; i < layer.to; i++) {
      Bundle past = passes->forward.items[i];
      for (Span moves = moves_from(passes, position, past.assigned, event->kept_unchosen);
           moves.from < moves.to; moves.from++) {
        Bundle move = passes->moves.items[moves.from];
        add_bundle(passes, tally,
                   (Bundle){move.assigned, add_counts(passes, past.count, move.count), past.weight},
                   move.weight);
        if (move.count)
          choose_arm(passes, position, past, picked_tally);
      }
    }
    layer = (Span){layer.to, passes->forward.count};
    arms += event->arm != NO_ARM;
  }
}

static void start_afresh(Passes *passes, const Timeline *timeline, Action input) {
  passes->timeline = timeline;
  passes->input = input;
  passes->lacking = NO_FIELD;
  passes->tally_count = 0;
  passes->limits_counts = passes->has_too_many_counts = passes->is_expanded = false;
  passes->moves.count = passes->forward.count = passes->backward.count = passes->picked.count =
      passes->lists.count = 0;
  memo_clear(&passes->known_moves);
  memo_clear(&passes->known_futures);
  memo_clear(&passes->tallies);
}

static Weight share_of_arm(const Passes *passes, Action chosen) {
  Value arm = action_value(&passes->diagrams->actions, chosen, CHOSEN_ARM_FIELD);
  const Event *event = passes->timeline->events.items;
  while (event->arm != arm)
    event++;
  return weight_of_constant(passes->diagrams->weights, event->share);
}

Field push_path_outcomes(Passes *passes, const Timeline *timeline, const Denominators *denominators,
                         Action input) {
  start_afresh(passes, timeline, input);
  masses_restart(&passes->masses, denominators);
  passes->limits_counts = passes->precision == APPROXIMATE &&
                          (timeline->has_shares || timeline->arm_count > MOST_PICK_COUNTS) &&
                          can_expand_masses(&passes->masses, timeline);
  memo_clear(&passes->count_numbers);
  pass_forward(passes);
  if (passes->has_too_many_counts && passes->lacking == NO_FIELD) {
    start_afresh(passes, timeline, input);
    masses_restart_expanded(&passes->masses, timeline);
    passes->is_expanded = true;
    pass_forward(passes);
  }
  if (passes->lacking != NO_FIELD)
    return passes->lacking;
  FOR_EACH (bundle, passes->picked) {
    Weight weight = mass_to_weight(&passes->masses, bundle->weight);
    if (timeline->has_shares)
      weight = weight_multiply(passes->diagrams->weights, weight, share_of_arm(passes, bundle->assigned));
    PUSH(passes->diagrams->outcome_stack, {bundle->assigned, weight});
  }
  return NO_FIELD;
}
