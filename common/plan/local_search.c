// Single candidates can mislead: two cables may help only together, and one that mends the fullest link shows
// no gain while another is as full. So after the greedy choices, a beam keeps many good choices of each size.
// Then the best choices that have not had their turn are varied, by taking out one candidate and adding any
// other.
#include "common/plan/local_search.h"

#include "common/base/random.h"
#include "common/base/tuning.h"

#include <sys/param.h>

typedef int ChoiceOrder(const void *a, const void *b, void *choices);

static int by_value(const void *a, const void *b, void *choices) {
  int order = compare_outcomes(choices, *(const ChoiceId *)a, *(const ChoiceId *)b);
  return order ? order : compare_prices(choices, *(const ChoiceId *)a, *(const ChoiceId *)b);
}

static int by_strain(const void *a, const void *b, void *context) {
  const Choices *choices = context;
  const ChoiceOutcome *first = outcome_of_choice(choices, *(const ChoiceId *)a),
                      *second = outcome_of_choice(choices, *(const ChoiceId *)b);
  int order = first->lost == second->lost ? ORDER(first->strain, second->strain) : 0;
  return order ? order : by_value(a, b, context);
}

static int by_value_then_strain(const void *a, const void *b, void *choices) {
  int order = compare_outcomes(choices, *(const ChoiceId *)a, *(const ChoiceId *)b);
  return order ? order : by_strain(a, b, choices);
}

static int by_value_then_row(const void *a, const void *b, void *choices) {
  IndexList first = candidates_of(choices, *(const ChoiceId *)a),
            second = candidates_of(choices, *(const ChoiceId *)b);
  int order = compare_outcomes(choices, *(const ChoiceId *)a, *(const ChoiceId *)b);
  for (size_t i = 0; !order && i < MIN(first.count, second.count); i++)
    order = ORDER(first.items[i], second.items[i]);
  return order;
}

// What is less lost, what the value falls by, and what the strain does, each for a unit of price.
static void find_gains(const Choices *choices, ChoiceId parent, ChoiceId larger, long double gains[3]) {
  const ChoiceOutcome *before = outcome_of_choice(choices, parent),
                      *after = outcome_of_choice(choices, larger);
  long double price = fmaxl(rounded_number(choices, choices->entries.items[larger].price) -
                                rounded_number(choices, choices->entries.items[parent].price),
                            1e-300L);
  gains[0] = (rounded_number(choices, before->lost) - rounded_number(choices, after->lost)) / price;
  gains[1] = (before->value.upper - after->value.upper) / price;
  gains[2] = (before->strain - after->strain) / price;
}

ChoiceId most_gainful(const Choices *choices, ChoiceId parent, IndexList larger) {
  ChoiceId best = NO_CHOICE;
  long double most[3], gains[3];
  FOR_EACH (id, larger) {
    find_gains(choices, parent, *id, gains);
    int order = best == NO_CHOICE;
    for (size_t i = 0; !order && i < LENGTH(gains); i++)
      order = ORDER(gains[i], most[i]);
    if (order > 0)
      best = *id, memcpy(most, gains, sizeof most);
  }
  return best;
}

// Leaves only those that are answered, each once.
static bool answer_all(Choices *choices, Handles *ids, PlanObserver observer, Error *error) {
  sort_into_set(ids);
  bool done = answer_choices(choices, view_list(*ids), true, error);
  keep_answered(choices, ids);
  if (observer.on_progress)
    observer.on_progress(observer.context, choices);
  return done;
}

static void sort_choices(Choices *choices, Handles *ids, ChoiceOrder *order) {
  qsort_r(RESERVE(*ids, 1), ids->count, sizeof(ChoiceId), order, choices);
}

// With no order, it goes by gain for the price.
typedef struct {
  ChoiceOrder *order;
  ChoiceId choice;
  int idle_steps; // in a row. It takes a few that do not help, in case the next does
  Handles larger;
} GreedySearch;

static void take_greedy_step(Choices *choices, GreedySearch *search) {
  keep_answered(choices, &search->larger);
  if (!search->larger.count) {
    search->idle_steps = MOST_IDLE_STEPS + 1;
    return;
  }
  ChoiceId next = search->order ? *search->larger.items
                                : most_gainful(choices, search->choice, view_list(search->larger));
  FOR_EACH (id, search->larger)
    next = search->order && search->order(id, &next, choices) < 0 ? *id : next;
  search->idle_steps = by_value_then_strain(&next, &search->choice, choices) < 0 ? 0 : search->idle_steps + 1;
  search->choice = next;
}

// The searches share their rounds, and mostly their choices.
bool choose_greedily(Choices *choices, PlanObserver observer, Error *error) {
  GreedySearch searches[] = {
      {.order = by_value_then_strain}, {.order = NULL}, {.order = by_value}, {.order = by_value_then_row}};
  Handles all = {0};
  bool done = true;
  do {
    all.count = 0;
    for (GreedySearch *search = searches; search < searches + LENGTH(searches); search++) {
      search->larger.count = 0;
      if (search->idle_steps <= MOST_IDLE_STEPS)
        list_larger_choices(choices, search->choice, &search->larger);
      APPEND(all, search->larger);
    }
    done = answer_all(choices, &all, observer, error);
    for (size_t i = 0; i < LENGTH(searches); i++)
      take_greedy_step(choices, &searches[i]);
  } while (done && all.count);
  for (size_t i = 0; i < LENGTH(searches); i++)
    RELEASE(searches[i].larger);
  RELEASE(all);
  return done;
}

// The first by each of two orders in turn.
static void keep_promising(Choices *choices, Handles *ids, size_t count) {
  sort_choices(choices, ids, by_value_then_strain);
  size_t first_half = MIN(ids->count, (count + 1) / 2);
  qsort_r(ids->items + first_half, ids->count - first_half, sizeof(ChoiceId), by_strain, choices);
  ids->count = MIN(ids->count, count);
}

static bool run_beam(Choices *choices, size_t width, size_t most_answered, PlanObserver observer,
                     Error *error) {
  Handles beam = {0};
  PUSH(beam, NOTHING_BUILT);
  bool done = true;
  while (done && beam.count && choices->answered_count < most_answered) {
    Handles larger = {0};
    FOR_EACH (id, beam)
      list_larger_choices(choices, *id, &larger);
    done = answer_all(choices, &larger, observer, error);
    keep_promising(choices, &larger, width);
    RELEASE(beam);
    beam = larger;
  }
  RELEASE(beam);
  return done;
}

// Up to `count` parents, whose larger choices are to be tried: good choices, and those with one candidate
// fewer. A choice is noted once it has been a parent. Some are passed over by chance, which is what the seed
// varies.
static Handles choose_parents(Choices *choices, size_t count, Random *random) {
  Handles good = {0}, parents = {0}, family = {0};
  for (ChoiceId id = 0; id < choices->entries.count; id++)
    if (is_choice_answered(choices, id))
      PUSH(good, id);
  sort_choices(choices, &good, one_in(random, 2) ? by_strain : by_value_then_strain);
  for (size_t i = 0; i < good.count && parents.count < count; i++) {
    family.count = 0;
    PUSH(family, good.items[i]);
    list_smaller_choices(choices, good.items[i], &family);
    FOR_EACH (id, family) {
      uint32_t *note = interned_note(&choices->lists, *id);
      bool has_room = *note == NO_HANDLE && can_add_any(choices, *id);
      if (has_room && i && parents.count && one_in(random, 4))
        continue;
      *note = 0;
      if (has_room)
        PUSH(parents, *id);
    }
  }
  RELEASE(good);
  RELEASE(family);
  return parents;
}

bool improve_choices(Choices *choices, size_t most_answered, uint64_t seed, PlanObserver observer,
                     Error *error) {
  size_t count = choices->question->candidates.count,
         depth = candidates_of(choices, best_choice(choices)).count + 1;
  size_t left = most_answered - MIN(most_answered, choices->answered_count),
         width = left / (2 * depth * count);
  bool done = width < 2 || run_beam(choices, width, most_answered - left / 2, observer, error);
  Random random = {seed};
  for (bool has_parents = true; done && has_parents && choices->answered_count < most_answered &&
                                !poll_budget(&choices->runner->budget);) {
    Handles parents = choose_parents(choices, 1 + left / (2 * count * ROUNDS_OF_EXCHANGES), &random),
            tried = {0};
    has_parents = parents.count;
    APPEND(tried, parents);
    FOR_EACH (id, parents)
      list_larger_choices(choices, *id, &tried);
    done = answer_all(choices, &tried, observer, error);
    RELEASE(parents);
    RELEASE(tried);
  }
  return done;
}
