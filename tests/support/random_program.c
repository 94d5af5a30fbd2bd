// No expression here draws twice, since C leaves the order of arguments open.
#include "tests/support/random_program.h"

enum { MOST_ARMS = 4 };

static uint32_t below(Generator *generator, uint32_t bound) {
  return random_below(&generator->random, bound);
}

Field numbered_field(Programs *programs, uint32_t number) {
  char name[16];
  return field_named(programs->fields, name, (size_t)snprintf(name, sizeof name, "f%u", number));
}

Field random_field(Generator *generator) {
  return numbered_field(generator->programs, below(generator, generator->field_count));
}

Value random_value(Generator *generator) { return below(generator, generator->value_count); }

Rational random_chance(Generator *generator) {
  if (one_in(&generator->random, 10))
    return below(generator, 2) ? RATIONAL_ONE : RATIONAL_ZERO;
  uint32_t denominator = 2 + below(generator, 6);
  return rational_fraction(generator->programs->rationals, 1 + below(generator, denominator - 1),
                           denominator);
}

static Program random_test(Generator *generator) {
  Field field = random_field(generator);
  return program_test(generator->programs, field, random_value(generator));
}

static Program random_assignment(Generator *generator) {
  Field field = random_field(generator);
  return program_assign(generator->programs, field, random_value(generator));
}

Program random_predicate(Generator *generator, unsigned depth) {
  uint32_t form = below(generator, depth ? 20 : 12);
  if (form == 0)
    return below(generator, 3) ? SKIP : DROP;
  if (form < 9)
    return random_test(generator);
  if (form < 14)
    return program_not(generator->programs,
                       form < 12 ? random_test(generator) : random_predicate(generator, depth - 1));
  Program parts[3];
  size_t count = 2 + one_in(&generator->random, 3);
  for (size_t i = 0; i < count; i++)
    parts[i] = random_predicate(generator, depth - 1);
  return (form < 18 ? program_or : program_sequence)(generator->programs, parts, count);
}

// Mostly assignments, or else nearly every packet would be dropped.
static Program random_atom(Generator *generator) {
  uint32_t form = below(generator, 10);
  return form == 0 ? random_predicate(generator, 1) : form == 1 ? SKIP : random_assignment(generator);
}

static Program random_sequence(Generator *generator, unsigned depth) {
  Program parts[MOST_ARMS];
  size_t count = 2 + below(generator, MOST_ARMS - 1);
  for (size_t i = 0; i < count; i++)
    parts[i] = random_program(generator, depth);
  return program_sequence(generator->programs, parts, count);
}

static Program random_choice(Generator *generator, unsigned depth) {
  Program arms[MOST_ARMS];
  uint32_t shares[MOST_ARMS];
  Rational weights[MOST_ARMS];
  size_t count = one_in(&generator->random, 12) ? 1 : 2 + below(generator, MOST_ARMS - 1);
  uint32_t total = 0;
  for (size_t i = 0; i < count; i++) {
    arms[i] = random_program(generator, depth);
    shares[i] = below(generator, 5) + (i + 1 == count && total == 0);
    total += shares[i];
  }
  for (size_t i = 0; i < count; i++)
    weights[i] = rational_fraction(generator->programs->rationals, shares[i], total);
  return program_choice(generator->programs, arms, weights, count);
}

// One in three has weights.
static Program random_pick(Generator *generator, const Program *parts, size_t count) {
  if (!one_in(&generator->random, 3))
    return program_pick(generator->programs, parts, count);
  Rational weights[MOST_ARMS];
  for (size_t arm = 0; arm < count / 2; arm++) {
    uint32_t numerator = 1 + below(generator, 5);
    weights[arm] = rational_fraction(generator->programs->rationals, numerator, 1 + below(generator, 2));
  }
  return program_weighted_pick(generator->programs, parts, weights, count);
}

// Half of them are keyed on one field, as the cases of a network are.
static Program random_arms(Generator *generator, ProgramKind kind, unsigned depth) {
  Program parts[2 * MOST_ARMS + 1];
  size_t count = 2 * (size_t)(1 + below(generator, MOST_ARMS));
  Field key = below(generator, 2) ? random_field(generator) : NO_FIELD;
  for (size_t i = 0; i < count; i += 2) {
    parts[i] = key == NO_FIELD ? random_predicate(generator, 1)
                               : program_test(generator->programs, key, random_value(generator));
    parts[i + 1] = random_program(generator, depth);
  }
  parts[count] = one_in(&generator->random, 4) ? DROP : random_program(generator, depth);
  return kind == PROGRAM_PICK ? random_pick(generator, parts, count + 1)
                              : program_case(generator->programs, parts, count + 1);
}

// A random body seldom makes its guard false, so most get a chance of doing so.
static Program random_loop(Generator *generator, unsigned depth) {
  Programs *programs = generator->programs;
  Program guard = random_predicate(generator, 1);
  Program body = random_program(generator, depth);
  FieldSet tested = program_facts(programs, guard).reads;
  if (tested != NO_FIELDS && !one_in(&generator->random, 3)) {
    Program change = program_assign(programs, set_next(programs->fields, tested, 0), random_value(generator));
    body = program_then(programs, body, program_flip(programs, change, random_chance(generator), SKIP));
  }
  return below(generator, 3) ? program_while(programs, guard, body) : program_do_while(programs, body, guard);
}

static Program random_var(Generator *generator, unsigned depth) {
  Field field = random_field(generator);
  Value value = random_value(generator);
  return program_var(generator->programs, field, value, random_program(generator, depth));
}

// Link flags, and a choice among the links that are up.
static Program random_failover(Generator *generator, unsigned depth) {
  Programs *programs = generator->programs;
  Program steps[MOST_ARMS + 1];
  Program parts[2 * MOST_ARMS + 1];
  size_t count = 1 + below(generator, MOST_ARMS - 1);
  for (size_t i = 0; i < count; i++) {
    Field flag = random_field(generator);
    steps[i] = program_flip(programs, program_assign(programs, flag, 0), random_chance(generator),
                            program_assign(programs, flag, 1));
    parts[2 * i] = program_test(programs, flag, 1);
    parts[2 * i + 1] = random_program(generator, depth / 2);
  }
  parts[2 * count] = below(generator, 2) ? DROP : random_program(generator, depth);
  steps[count] = random_pick(generator, parts, 2 * count + 1);
  return program_sequence(programs, steps, count + 1);
}

Program random_program(Generator *generator, unsigned depth) {
  if (depth == 0)
    return random_atom(generator);
  unsigned inner = depth > 1 && one_in(&generator->random, 3) ? depth - 2 : depth - 1;
  uint32_t form = below(generator, 20);
  if (form < 1)
    return random_atom(generator);
  if (form < 6)
    return random_sequence(generator, inner);
  if (form < 9)
    return random_choice(generator, inner);
  if (form < 13)
    return random_arms(generator, form < 12 ? PROGRAM_CASE : PROGRAM_PICK, inner);
  if (form < 17)
    return random_loop(generator, inner);
  return form < 19 ? random_var(generator, inner) : random_failover(generator, inner);
}
