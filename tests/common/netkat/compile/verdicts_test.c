// Every verdict and witness of fdd_compare, against the interpreter on all inputs.
#include "common/netkat/fdd/comparison.h"
#include "tests/common/netkat/compile/shrink.h"
#include "tests/common/netkat/compile/trial.h"
#include "tests/support/random_program.h"
#include "tests/unit.h"

// The last value is one that no program mentions.
enum { FIELDS = 3, VALUES = 4, PACKETS = VALUES * VALUES * VALUES };

typedef struct {
  Interpreter interpreter;
  Program left, right;
  FieldSet observed;
} Pair;

static Packet numbered_packet(Pair *pair, uint32_t number) {
  Packet packet = blank_packet(&pair->interpreter);
  for (Field field = FIRST_USER_FIELD; field < FIRST_USER_FIELD + FIELDS; field++, number /= VALUES)
    packet = packet_with(&pair->interpreter, packet, field, number % VALUES);
  return packet;
}

static Distribution observe(Pair *pair, Program program, Packet input) {
  return distribution_keeping(&pair->interpreter, interpret(&pair->interpreter, program, input),
                              pair->observed);
}

static bool ever_exceeds(Pair *pair, Program program, Program other) {
  Interpreter *interpreter = &pair->interpreter;
  for (uint32_t number = 0; number < PACKETS; number++) {
    Packet input = numbered_packet(pair, number);
    Shares shares = shares_of(interpreter, observe(pair, program, input));
    Distribution bound = observe(pair, other, input);
    FOR_EACH (share, shares)
      if (rational_compare(interpreter->programs->rationals, share->weight,
                           weight_of(interpreter, bound, share->packet)) > 0)
        return true;
  }
  return false;
}

// It must hold whatever the fields that it leaves open.
static bool witness_holds(Pair *pair, const Diagrams *diagrams, Witness witness, int sign) {
  Interpreter *interpreter = &pair->interpreter;
  for (uint32_t number = 0; number < PACKETS; number++) {
    Packet input = packet_after(interpreter, diagrams, numbered_packet(pair, number), witness.input);
    Packet output = packet_keeping(interpreter, packet_after(interpreter, diagrams, input, witness.output),
                                   pair->observed);
    if (weight_of(interpreter, observe(pair, pair->left, input), output) != witness.left ||
        weight_of(interpreter, observe(pair, pair->right, input), output) != witness.right)
      return false;
  }
  return sign * rational_compare(diagrams->rationals, witness.left, witness.right) > 0;
}

// Unrelated programs are nearly always incomparable, so most pairs differ in one part.
static Program variant_of(Generator *generator, Program program) {
  Programs *programs = generator->programs;
  Handles parts = {0};
  list_parts(programs, program, &parts);
  Program part = parts.items[random_below(&generator->random, (uint32_t)parts.count)];
  RELEASE(parts);
  Program guard = random_predicate(generator, 1);
  if (program_facts(programs, part).is_predicate)
    return replace_part(programs, program, part, guard);
  Program other = random_program(generator, 1);
  const Program replacements[] = {other, program_then(programs, guard, part),
                                  program_then(programs, part, guard),
                                  program_if(programs, guard, part, other)};
  return replace_part(programs, program, part,
                      replacements[random_below(&generator->random, LENGTH(replacements))]);
}

static Relation check_pair(Programs *programs, Pair *pair, uint64_t seed) {
  Compiler *compiler = compiler_new(programs, (CompilerOptions){.precision = EXACT});
  Diagrams *diagrams = compiler_diagrams(compiler);
  Fdd left = FDD_DROP;
  Fdd right = FDD_DROP;
  assert_true(compile_program(compiler, pair->left, pair->observed, &left, &(Error){0}));
  assert_true(compile_program(compiler, pair->right, pair->observed, &right, &(Error){0}));
  Comparison found = fdd_compare(diagrams, left, right, pair->observed);
  bool less = ever_exceeds(pair, pair->right, pair->left);
  bool greater = ever_exceeds(pair, pair->left, pair->right);
  const Relation relations[2][2] = {{RELATION_EQUAL, RELATION_GREATER},
                                    {RELATION_LESS, RELATION_INCOMPARABLE}};
  if (found.relation != relations[less][greater] || found.less.found != less ||
      found.greater.found != greater || (less && !witness_holds(pair, diagrams, found.less, -1)) ||
      (greater && !witness_holds(pair, diagrams, found.greater, 1)))
    fail_msg("seed %lu: relation %d for %d, or a false witness\n%s\nagainst\n%s", seed, found.relation,
             relations[less][greater], program_text(programs, pair->left),
             program_text(programs, pair->right));
  compiler_free(compiler);
  return found.relation;
}

static Relation check_seed(uint64_t seed) {
  Programs *programs = programs_new();
  for (uint32_t number = 0; number < FIELDS; number++)
    numbered_field(programs, number);
  Generator generator = {programs, {seed}, FIELDS, VALUES - 1};
  Program program = random_program(&generator, 1 + seed % 3);
  Program other =
      one_in(&generator.random, 8) ? random_program(&generator, 1) : variant_of(&generator, program);
  Pair pair = {{.programs = programs},
               seed % 2 ? program : other,
               seed % 2 ? other : program,
               random_fields(programs, &generator.random)};
  Relation relation = check_pair(programs, &pair, seed);
  interpreter_release(&pair.interpreter);
  programs_free(programs);
  return relation;
}

TEST(random_pairs) {
  Seeds seeds = seeds_to_try(1000);
  uint64_t counts[4] = {0};
  for (uint64_t seed = seeds.first; seed < seeds.end; seed++)
    counts[check_seed(seed)]++;
  for (size_t relation = 0; relation < LENGTH(counts); relation++)
    assert_true(counts[relation] >= (seeds.end - seeds.first) / 20);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(random_pairs)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
