// An arm is picked with probability E[its guard holds / the number of guards that hold]. A forward pass
// carries the distribution of (fields that still matter, guards that held) over the events. At each guard,
// a backward pass supplies the expectation of 1/count from there on, which all arms share.
//
// Weights are integers over the product of the events' denominators, so that nothing is reduced to lowest
// terms before the end.
#include "common/compile/passes.h"

typedef uint32_t Number; // an index into `numbers`

typedef struct {
  Action assigned;
  uint32_t count;
  Number weight;
} Mass;

typedef VECTOR(Mass) Masses;

struct Passes {
  Diagrams *diagrams;
  const Schedule *schedule;
  Action input;
  Field lacking;
  VECTOR(__mpz_struct) numbers; // all initialised
  size_t numbers_in_use;
  Number one;
  Masses moves, forward, backward, picked;
  VECTOR(Span) lists; // of moves, or of backward masses
  Memo known_moves, known_futures, tallies;
  uint32_t tally_count;
  mpq_t fraction;
};

Passes *passes_new(Diagrams *diagrams) {
  Passes *passes = allocate_zeroed(1, sizeof *passes);
  passes->diagrams = diagrams;
  mpq_init(passes->fraction);
  return passes;
}

void passes_free(Passes *passes) {
  FOR_EACH (number, passes->numbers)
    mpz_clear(number);
  RELEASE(passes->numbers);
  RELEASE(passes->moves);
  RELEASE(passes->forward);
  RELEASE(passes->backward);
  RELEASE(passes->picked);
  RELEASE(passes->lists);
  memo_release(&passes->known_moves);
  memo_release(&passes->known_futures);
  memo_release(&passes->tallies);
  mpq_clear(passes->fraction);
  free(passes);
}

// Valid until the next new_number().
static mpz_ptr value_of(const Passes *passes, Number number) { return &passes->numbers.items[number]; }

static Number new_number(Passes *passes, unsigned long value) {
  if (passes->numbers_in_use == passes->numbers.count) {
    PUSH(passes->numbers, {0});
    mpz_init(&LAST(passes->numbers));
  }
  mpz_set_ui(value_of(passes, (Number)passes->numbers_in_use), value);
  return (Number)passes->numbers_in_use++;
}

// Adds a product to the mass with this key in the list that `tally` names, which is being built at the end
// of `masses`.
static void add_mass(Passes *passes, Masses *masses, uint32_t tally, Mass mass, Number factor) {
  MemoKey key = {mass.assigned, mass.count, tally};
  Number sum = memo_find(&passes->tallies, key);
  if (sum == NO_HANDLE) {
    sum = memo_store(&passes->tallies, key, new_number(passes, 0));
    PUSH(*masses, {mass.assigned, mass.count, sum});
  }
  mpz_addmul(value_of(passes, sum), value_of(passes, mass.weight), value_of(passes, factor));
}

static Span store_list(Passes *passes, Memo *memo, MemoKey key, Span list) {
  memo_store(memo, key, (uint32_t)passes->lists.count);
  PUSH(passes->lists, list);
  return list;
}

static Number scaled_weight(Passes *passes, const Event *event, Rational weight) {
  mpq_srcptr fraction = rational_value(passes->diagrams->rationals, weight);
  Number scaled = new_number(passes, 0);
  mpz_divexact(value_of(passes, scaled),
               mpq_numref(rational_value(passes->diagrams->rationals, event->denominator)),
               mpq_denref(fraction));
  mpz_mul(value_of(passes, scaled), value_of(passes, scaled), mpq_numref(fraction));
  return scaled;
}

// Where one event takes a run. The count of a move is 1 for a guard that holds.
static Span moves_from(Passes *passes, uint32_t position, Action assigned, FieldSet kept) {
  MemoKey key = {position, assigned, kept};
  uint32_t known = memo_find(&passes->known_moves, key);
  if (known != NO_HANDLE)
    return passes->lists.items[known];
  Actions *actions = &passes->diagrams->actions;
  const Event *event = &passes->schedule->events.items[position];
  Fdd reached = fdd_follow(passes->diagrams, event->fdd, assigned);
  if (!is_leaf(fdd_node(passes->diagrams, reached)))
    reached = fdd_follow(passes->diagrams, reached, action_then(actions, passes->input, assigned));
  const FddNode *leaf = fdd_node(passes->diagrams, reached);
  size_t first = passes->moves.count;
  if (!is_leaf(leaf))
    passes->lacking = passes->lacking == NO_FIELD ? leaf->field : passes->lacking;
  else if (event->arm != NO_ARM)
    PUSH(passes->moves, {action_keeping(actions, assigned, kept), reached == FDD_IDENTITY, passes->one});
  else
    for (const Outcome *outcome = leaf_outcomes(leaf); outcome < leaf_outcomes(leaf) + leaf->count; outcome++)
      if (outcome->action != ACTION_DROP)
        PUSH(passes->moves, {action_keeping(actions, action_then(actions, assigned, outcome->action), kept),
                             0, scaled_weight(passes, event, outcome->weight)});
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
  Mass step = passes->moves.items[move];
  return future_of(passes, (Chosen){run.position + 1, run.carried, step.assigned, run.count + step.count});
}

static Span compute_future(Passes *passes, Chosen run) {
  FieldSet carried = passes->schedule->carried_sets.items[run.carried];
  if (run.position == passes->schedule->events.count) {
    Number share = new_number(passes, 0);
    mpz_divexact_ui(value_of(passes, share), passes->schedule->count_multiple, run.count);
    PUSH(passes->backward, {action_keeping(&passes->diagrams->actions, run.assigned, carried), 0, share});
    return (Span){passes->backward.count - 1, passes->backward.count};
  }
  const Event *event = &passes->schedule->events.items[run.position];
  Span moves = moves_from(passes, run.position, run.assigned,
                          set_union(passes->diagrams->fields, event->kept_chosen, carried));
  if (event->arm != NO_ARM && moves.from < moves.to)
    return future_after(passes, run, moves.from);
  // All of these first, so that this run's list is built in one piece.
  for (size_t move = moves.from; move < moves.to; move++)
    future_after(passes, run, move);
  size_t first = passes->backward.count;
  uint32_t tally = passes->tally_count++;
  for (size_t move = moves.from; move < moves.to; move++)
    for (Span later = future_after(passes, run, move); later.from < later.to; later.from++)
      add_mass(passes, &passes->backward, tally, passes->backward.items[later.from],
               passes->moves.items[move].weight);
  return (Span){first, passes->backward.count};
}

// For each final value of the carried fields, the expectation of [it is reached] / count.
static Span future_of(Passes *passes, Chosen run) {
  MemoKey key = {run.assigned, run.count,
                 run.position * (uint32_t)passes->schedule->carried_sets.count + run.carried};
  uint32_t known = memo_find(&passes->known_futures, key);
  if (known != NO_HANDLE)
    return passes->lists.items[known];
  return store_list(passes, &passes->known_futures, key, compute_future(passes, run));
}

static void choose_arm(Passes *passes, uint32_t position, Mass past, uint32_t tally) {
  Actions *actions = &passes->diagrams->actions;
  const Event *event = &passes->schedule->events.items[position];
  Action settled = action_then_keeping(actions, past.assigned, event->settled,
                                       action_of(actions, CHOSEN_ARM_FIELD, event->arm));
  for (Span future = future_of(passes, (Chosen){position, event->carried, past.assigned, past.count});
       future.from < future.to; future.from++) {
    Mass end = passes->backward.items[future.from];
    end.assigned = action_then(actions, settled, end.assigned);
    add_mass(passes, &passes->picked, tally, end, past.weight);
  }
}

static void pass_forward(Passes *passes) {
  const Schedule *schedule = passes->schedule;
  uint32_t picked_tally = passes->tally_count++;
  PUSH(passes->forward, {ACTION_IDENTITY, 0, passes->one});
  Span layer = {0, 1};
  for (uint32_t position = 0, arms = 0; arms < schedule->arm_count && passes->lacking == NO_FIELD;
       position++) {
    const Event *event = &schedule->events.items[position];
    uint32_t tally = passes->tally_count++;
    for (size_t i = layer.from; i < layer.to; i++) {
      Mass past = passes->forward.items[i];
      for (Span moves = moves_from(passes, position, past.assigned, event->kept_unchosen);
           moves.from < moves.to; moves.from++) {
        Mass move = passes->moves.items[moves.from];
        add_mass(passes, &passes->forward, tally, (Mass){move.assigned, past.count + move.count, past.weight},
                 move.weight);
        if (move.count)
          choose_arm(passes, position, past, picked_tally);
      }
    }
    layer = (Span){layer.to, passes->forward.count};
    arms += event->arm != NO_ARM;
  }
}

static void start_afresh(Passes *passes, const Schedule *schedule, Action input) {
  passes->schedule = schedule;
  passes->input = input;
  passes->lacking = NO_FIELD;
  passes->numbers_in_use = passes->tally_count = 0;
  passes->moves.count = passes->forward.count = passes->backward.count = passes->picked.count =
      passes->lists.count = 0;
  memo_clear(&passes->known_moves);
  memo_clear(&passes->known_futures);
  memo_clear(&passes->tallies);
  passes->one = new_number(passes, 1);
}

// A gcd with the small `primes` takes linear time, and one with the denominator quadratic. Squaring the
// divisor takes out a high power of a prime in few rounds.
static mpq_srcptr in_lowest_terms(Passes *passes, Number numerator) {
  mpz_ptr divisor = value_of(passes, new_number(passes, 0));
  mpz_ptr above = mpq_numref(passes->fraction);
  mpz_ptr below = mpq_denref(passes->fraction);
  mpz_set(above, value_of(passes, numerator));
  mpz_set(below, passes->schedule->denominator);
  for (mpz_set(divisor, passes->schedule->primes);; mpz_mul(divisor, divisor, divisor)) {
    mpz_gcd(divisor, above, divisor);
    mpz_gcd(divisor, below, divisor);
    if (mpz_cmp_ui(divisor, 1) == 0)
      return passes->fraction;
    mpz_divexact(above, above, divisor);
    mpz_divexact(below, below, divisor);
  }
}

Field push_route_outcomes(Passes *passes, const Schedule *schedule, Action input, mpq_ptr reached) {
  start_afresh(passes, schedule, input);
  pass_forward(passes);
  if (passes->lacking != NO_FIELD)
    return passes->lacking;
  Number total = new_number(passes, 0);
  FOR_EACH (mass, passes->picked) {
    mpz_add(value_of(passes, total), value_of(passes, total), value_of(passes, mass->weight));
    PUSH(passes->diagrams->outcome_stack,
         {mass->assigned,
          rational_intern(passes->diagrams->rationals, in_lowest_terms(passes, mass->weight))});
  }
  mpq_add(reached, reached, in_lowest_terms(passes, total));
  return NO_FIELD;
}
