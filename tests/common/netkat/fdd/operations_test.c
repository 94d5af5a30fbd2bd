// Each operation on random diagrams, against its meaning at every packet.
#include "common/netkat/fdd/branching.h"
#include "common/netkat/fdd/matching.h"
#include "common/netkat/fdd/sequence.h"
#include "tests/support/random.h"
#include "tests/unit.h"

// Enough values for nodes that count as wide. The last one is never tested.
enum { FIELD_COUNT = 3, VALUE_COUNT = 11, PACKET_COUNT = VALUE_COUNT * VALUE_COUNT * VALUE_COUNT };

typedef struct {
  Diagrams *diagrams;
  Random random;
} Trial;

static Trial trial_new(uint64_t seed) {
  Fields *fields = fields_new();
  for (const char *name = "abc"; *name; name++)
    field_named(fields, name, 1);
  return (Trial){diagrams_new(fields, rationals_new(), NULL, 0), {seed}};
}

static void trial_release(Trial *trial) {
  Fields *fields = trial->diagrams->fields;
  Rationals *rationals = trial->diagrams->rationals;
  diagrams_free(trial->diagrams);
  fields_free(fields);
  rationals_free(rationals);
}

static Field any_field(Trial *trial) { return FIRST_USER_FIELD + random_below(&trial->random, FIELD_COUNT); }

static Action any_action(Trial *trial) {
  if (one_in(&trial->random, 3))
    return one_in(&trial->random, 2) ? ACTION_DROP : ACTION_IDENTITY;
  Field field = any_field(trial);
  return action_of(&trial->diagrams->actions, field, random_below(&trial->random, VALUE_COUNT - 1));
}

static Fdd any_diagram(Trial *trial, Field field, bool is_predicate) {
  if (field == FIRST_USER_FIELD + FIELD_COUNT && is_predicate)
    return one_in(&trial->random, 2) ? FDD_DROP : FDD_IDENTITY;
  if (field == FIRST_USER_FIELD + FIELD_COUNT) {
    Outcome outcomes[2];
    for (size_t i = 0; i < LENGTH(outcomes); i++)
      outcomes[i] = (Outcome){any_action(trial), rational_fraction(trial->diagrams->rationals, i + 1, 3)};
    return fdd_leaf(trial->diagrams, outcomes, LENGTH(outcomes));
  }
  Branch branches[VALUE_COUNT];
  size_t count = 0;
  uint32_t odds = one_in(&trial->random, 4) ? 1 : VALUE_COUNT;
  for (Value value = 0; value < VALUE_COUNT - 1; value++)
    if (one_in(&trial->random, odds))
      branches[count++] = (Branch){value, any_diagram(trial, field + 1, is_predicate)};
  return fdd_branch(trial->diagrams, field, branches, count, any_diagram(trial, field + 1, is_predicate));
}

static Action numbered_packet(Trial *trial, uint32_t number) {
  Binding bindings[FIELD_COUNT];
  for (Field i = 0; i < FIELD_COUNT; i++, number /= VALUE_COUNT)
    bindings[i] = (Binding){FIRST_USER_FIELD + i, number % VALUE_COUNT};
  return action_make(&trial->diagrams->actions, bindings, FIELD_COUNT);
}

TEST(first_match_takes_the_first_rule_that_applies) {
  for (uint64_t seed = 0; seed < 300; seed++) {
    Trial trial = trial_new(seed);
    Diagrams *diagrams = trial.diagrams;
    Rule rules[8];
    for (size_t i = 0; i < LENGTH(rules); i++) {
      rules[i] = (Rule){.field = one_in(&trial.random, 4) ? NO_FIELD : any_field(&trial)};
      rules[i].value = random_below(&trial.random, 3);
      rules[i].guard = any_diagram(&trial, FIRST_USER_FIELD, true);
      rules[i].body = any_diagram(&trial, FIRST_USER_FIELD, false);
      PUSH(diagrams->rule_stack, rules[i]);
    }
    Fdd otherwise = any_diagram(&trial, FIRST_USER_FIELD, false);
    Fdd result = fdd_first_match(diagrams, 0, otherwise);
    for (uint32_t number = 0; number < PACKET_COUNT; number++) {
      Action packet = numbered_packet(&trial, number);
      Fdd expected = otherwise;
      for (size_t i = LENGTH(rules); i--;)
        if (fdd_follow(diagrams, rules[i].guard, packet) == FDD_IDENTITY &&
            (rules[i].field == NO_FIELD ||
             action_value(&diagrams->actions, packet, rules[i].field) == rules[i].value))
          expected = rules[i].body;
      assert_int_equal(fdd_follow(diagrams, result, packet), fdd_follow(diagrams, expected, packet));
    }
    trial_release(&trial);
  }
}

static Fdd one_after_the_other(Diagrams *diagrams, Fdd first, FieldSet kept, Fdd second, Action packet) {
  Outcome outcomes[4];
  size_t count = 0;
  const FddNode *early = fdd_node(diagrams, fdd_follow(diagrams, first, packet));
  for (const Outcome *a = leaf_outcomes(early); a < leaf_outcomes(early) + early->count; a++) {
    Action middle = action_then(&diagrams->actions, packet, a->action);
    const FddNode *late =
        fdd_node(diagrams, middle == ACTION_DROP ? FDD_DROP : fdd_follow(diagrams, second, middle));
    for (const Outcome *b = leaf_outcomes(late); b < leaf_outcomes(late) + late->count; b++)
      outcomes[count++] = (Outcome){action_then_keeping(&diagrams->actions, a->action, kept, b->action),
                                    rational_multiply(diagrams->rationals, a->weight, b->weight)};
  }
  return fdd_leaf(diagrams, outcomes, count);
}

TEST(a_sequence_runs_one_diagram_on_the_outputs_of_the_other) {
  for (uint64_t seed = 0; seed < 300; seed++) {
    Trial trial = trial_new(seed);
    Fdd first = any_diagram(&trial, FIRST_USER_FIELD, false);
    Fdd second = any_diagram(&trial, FIRST_USER_FIELD, false);
    FieldSet kept = random_below(&trial.random, 1 << FIELD_COUNT) << FIRST_USER_FIELD;
    Fdd result = fdd_sequence(trial.diagrams, first, kept, second);
    for (uint32_t number = 0; number < PACKET_COUNT; number++) {
      Action packet = numbered_packet(&trial, number);
      assert_int_equal(fdd_follow(trial.diagrams, result, packet),
                       one_after_the_other(trial.diagrams, first, kept, second, packet));
    }
    trial_release(&trial);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(first_match_takes_the_first_rule_that_applies),
      cmocka_unit_test(a_sequence_runs_one_diagram_on_the_outputs_of_the_other),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
