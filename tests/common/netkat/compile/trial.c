// A leaf is read by applying its actions to the input, so only meaning is compared, and never shape.
#include "tests/common/netkat/compile/trial.h"

#include "common/netkat/lang/parser.h"
#include "common/netkat/lang/printer.h"
#include "common/netkat/lang/tabulation.h"
#include "tests/common/netkat/compile/shrink.h"
#include "tests/support/through_bytes.h"
#include "tests/unit.h"

#include <string.h>

enum { INPUTS = 64 };

typedef struct {
  Programs *programs;
  Random random;
  Interpreter interpreter;
  Precision precision;
  FieldSet live;
  const Diagrams *diagrams;
} Trial;

FieldSet random_fields(Programs *programs, Random *random) {
  uint32_t quarters = 1 + random_below(random, 4);
  FieldSet set = NO_FIELDS;
  for (Field field = FIRST_USER_FIELD; field < fields_count(programs->fields); field++)
    if (random_below(random, 4) < quarters)
      set = set_union(programs->fields, set, set_of(programs->fields, field));
  return set;
}

static uint32_t *shuffled_levels(const Programs *programs, Random *random) {
  uint32_t count = fields_count(programs->fields);
  uint32_t *levels = allocate_zeroed(count, sizeof *levels);
  for (uint32_t field = 1; field < count; field++) {
    uint32_t other = 1 + random_below(random, field);
    levels[field] = levels[other];
    levels[other] = field;
  }
  return levels;
}

// Each field gets a value that the program mentions for it, or now and then one that it does not. A
// field with a range gets any value of it.
static Packet random_input(Trial *trial, Handles parts) {
  enum { UNMENTIONED = 777 };
  Packet packet = blank_packet(&trial->interpreter);
  uint32_t *offers = allocate_zeroed(fields_count(trial->programs->fields), sizeof *offers);
  FOR_EACH (part, parts) {
    const ProgramNode *node = program_node(trial->programs, *part);
    if (node->field >= FIRST_USER_FIELD && one_in(&trial->random, ++offers[node->field]))
      packet = packet_with(&trial->interpreter, packet, node->field,
                           one_in(&trial->random, 6) ? UNMENTIONED : node->value);
  }
  free(offers);
  const Fields *fields = trial->programs->fields;
  for (Field field = FIRST_USER_FIELD; field < fields_count(fields); field++) {
    FieldRange range = field_range(fields, field);
    if (has_range(fields, field))
      packet = packet_with(&trial->interpreter, packet, field,
                           range.lowest +
                               random_below(&trial->random, (uint32_t)(range.highest - range.lowest) + 1));
  }
  return packet;
}

Packet packet_after(Interpreter *interpreter, const Diagrams *diagrams, Packet packet, Action action) {
  Bindings bindings = action_bindings(&diagrams->actions, action);
  FOR_EACH (binding, bindings)
    packet = packet_with(interpreter, packet, binding->field, binding->value);
  return packet;
}

static bool weights_agree(const Trial *trial, Rational actual, Rational expected) {
  if (trial->precision == EXACT || actual <= RATIONAL_ONE || expected <= RATIONAL_ONE)
    return actual == expected;
  Rationals *rationals = trial->programs->rationals;
  double ratio = mpq_get_d(rational_value(rationals, rational_divide(rationals, actual, expected)));
  return 1 - 1e-12 < ratio && ratio < 1 + 1e-12;
}

static const char *fault_in_leaf(Trial *trial, const FddNode *leaf, Packet input, Distribution expected) {
  Interpreter *interpreter = &trial->interpreter;
  Rationals *rationals = trial->programs->rationals;
  Pile pile = {0};
  Rational total = RATIONAL_ZERO;
  Rational loss = RATIONAL_ZERO;
  for (const Outcome *outcome = leaf_outcomes(leaf); outcome < leaf_outcomes(leaf) + leaf->count; outcome++) {
    total = rational_add(rationals, total, outcome->weight);
    if (outcome->action == ACTION_DROP)
      loss = outcome->weight;
    else
      PUSH(pile, {packet_after(interpreter, trial->diagrams, input, outcome->action), outcome->weight});
  }
  Distribution whole = distribution_from(interpreter, &pile);
  Distribution actual = distribution_keeping(interpreter, whole, trial->live);
  Shares shares = shares_of(interpreter, expected);
  Rational delivery = RATIONAL_ZERO;
  FOR_EACH (share, shares) {
    if (!weights_agree(trial, weight_of(interpreter, actual, share->packet), share->weight))
      return "an output has the wrong probability";
    delivery = rational_add(rationals, delivery, share->weight);
  }
  if (shares_of(interpreter, actual).count != shares.count)
    return "there is an output too many";
  if (!weights_agree(trial, loss, rational_complement(rationals, delivery)))
    return "the loss is wrong";
  return total == RATIONAL_ONE ? NULL : "the leaf's weights do not sum to 1";
}

static const char *fault_at_input(Trial *trial, Program program, Fdd fdd, Packet input) {
  Interpreter *interpreter = &trial->interpreter;
  const FddNode *node = fdd_node(trial->diagrams, fdd);
  while (!is_leaf(node) && node->field >= FIRST_USER_FIELD)
    node = fdd_node(trial->diagrams, node_child(node, packet_value(interpreter, input, node->field)));
  if (!is_leaf(node))
    return "the diagram tests one of the compiler's own fields";
  for (size_t i = 0; i < node->count; i++) {
    Bindings bindings = action_bindings(&trial->diagrams->actions, leaf_outcomes(node)[i].action);
    FOR_EACH (binding, bindings)
      if (!set_has(trial->programs->fields, trial->live, binding->field) || binding->value == OTHER_VALUE)
        return "an action assigns a dead field, or no real value";
  }
  return fault_in_leaf(
      trial, node, input,
      distribution_keeping(interpreter, interpret(interpreter, program, input), trial->live));
}

static char *describe(const Trial *trial, const char *fault, Packet input) {
  const Fields *fields = trial->programs->fields;
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  fprintf(out, "%s, in %s mode, for the input (* is live)", fault,
          trial->precision == EXACT ? "exact" : "approximate");
  for (Field field = FIRST_USER_FIELD; field < fields_count(fields); field++)
    fprintf(out, " %s%s=%lu", set_has(fields, trial->live, field) ? "*" : "", field_name(fields, field),
            packet_value(&trial->interpreter, input, field));
  fclose(out);
  return text;
}

static char *try_inputs(Trial *trial, Program program, Fdd fdd) {
  Handles parts = {0};
  list_parts(trial->programs, program, &parts);
  char *description = NULL;
  for (int i = 0; i < INPUTS && !description; i++) {
    Packet input = random_input(trial, parts);
    const char *fault = fault_at_input(trial, program, fdd, input);
    description = fault ? describe(trial, fault, input) : NULL;
  }
  RELEASE(parts);
  return description;
}

// Runs each job here, and on a worker that has compiled nothing else.
static bool run_twice(const Runner *runner, const Round *round, Error *error) {
  const JobKind *kind = round->kind;
  bool is_done = true;
  for (JobRange job = {0, 1}; is_done && job.first < round->count; job.first++) {
    Bytes input = {0}, description = {0}, ours = {0}, theirs = {0};
    JobContext context = job_context(runner, round, job);
    kind->encode_input(round->state, &input);
    kind->encode_jobs(round->state, job, &description);
    void *worker = kind->open(&input, error);
    is_done = worker && kind->decode_jobs(worker, job, &description, error) &&
              kind->run(worker, job, &context, &theirs, error) &&
              kind->run(round->state, job, &context, &ours, error) &&
              ((ours.count == theirs.count && memcmp(ours.items, theirs.items, ours.count) == 0) ||
               run_failed(error, "a job's diagram depends on what was compiled before it"));
    if (worker)
      kind->close(worker);
    RELEASE(input);
    RELEASE(description);
    RELEASE(ours);
    RELEASE(theirs);
  }
  return is_done;
}

static char *find_disagreement_of(Programs *programs, Program program, uint64_t seed, bool is_baseline) {
  Trial trial = {.programs = programs, .random = {~seed}, .interpreter.programs = programs};
  trial.precision = one_in(&trial.random, 3) ? APPROXIMATE : EXACT;
  trial.live = random_fields(programs, &trial.random);
  const Runner *const runners[] = {NULL, &THROUGH_BYTES, &(Runner){run_twice, .budget = UNLIMITED}};
  const Runner *runner = runners[random_below(&trial.random, LENGTH(runners))];
  uint32_t *levels = one_in(&trial.random, 4) ? shuffled_levels(programs, &trial.random) : NULL;
  Compiler *compiler = compiler_new(
      programs, (CompilerOptions){trial.precision, runner, .levels = levels, .is_baseline = is_baseline});
  trial.diagrams = compiler_diagrams(compiler);
  Fdd fdd = FDD_DROP;
  Error error = {0};
  char *description = compile_program(compiler, program, trial.live, &fdd, &error)
                          ? try_inputs(&trial, program, fdd)
                          : error.message;
  interpreter_release(&trial.interpreter);
  compiler_free(compiler);
  free(levels);
  return description;
}

// Every third seed also tries the paper's method, which has none of the optimisations.
char *find_disagreement(Programs *programs, Program program, uint64_t seed) {
  char *description = find_disagreement_of(programs, program, seed, false);
  return description || seed % 3 ? description : find_disagreement_of(programs, program, seed, true);
}

static bool disagrees(Programs *programs, Program program, void *seed) {
  char *description = find_disagreement(programs, program, *(uint64_t *)seed);
  bool found = description != NULL;
  free(description);
  return found;
}

void assert_compiles_rightly(Programs *programs, Program program, uint64_t seed) {
  if (!disagrees(programs, program, &seed))
    return;
  program = shrink(programs, program, disagrees, &seed);
  Program tables = tabulate(&(Tabulator){.programs = programs}, program, &(Error){0});
  fail_msg("seed %lu: %s\n%s", seed, find_disagreement(programs, program, seed),
           program_text(programs, tables));
}

Program parse_last_definition(Programs *programs, const char *text) {
  Module module = {.programs = programs};
  Error error = {0};
  if (!parse_module(&module, "test", text, &error))
    fail_msg("%s", error.message);
  Program program = LAST(module.definitions).body.handle;
  module_release(&module);
  return program;
}

char *program_text(const Programs *programs, Program program) {
  char *text = NULL;
  size_t size = 0;
  Printer printer = {.programs = programs, .out = open_memstream(&text, &size)};
  print_program(&printer, program);
  fclose(printer.out);
  printer_release(&printer);
  return text;
}
