// The algebraic laws, with random programs for p, q and r, and random predicates for g and h.
#include "common/netkat/fdd/comparison.h"
#include "common/netkat/lang/parser.h"
#include "tests/common/netkat/compile/trial.h"
#include "tests/support/random_program.h"
#include "tests/unit.h"

#include <string.h>

static const char LAWS[] =
    // Sequence
    "check (p; q); r == p; (q; r)\n"
    "check skip; p; skip == p\n"
    "check p; drop == drop\n"
    // Predicates
    "check g; h == h; g\n"
    "check not (g or h) == not g; not h\n"
    "check g or not g == skip\n"
    "check g or (g; h) == g\n"
    // Fields
    "check f0<-1; f0=1 == f0<-1\n"
    "check f0=1; f0<-1; p == f0=1; p\n"
    "check f0<-1; f0<-2; p == f0<-2; p\n"
    "check if f0=1 then p else (f0<-1; p) == f0<-1; p\n"
    "check f0<-2; (var f0<-1 in p) == f0<-1; p; f0<-2\n"
    "check var f0<-1 in p == f0<-1; p ignoring f0\n"
    "check var f0<-0 in var f1<-1 in p == var f1<-1 in var f0<-0 in p\n"
    // Choice
    "check p +[1/3] p == p\n"
    "check p +[1/3] q == q +[2/3] p\n"
    "check (p +[1/2] q) +[2/3] r == choose { p, q, r }\n"
    "check (p +[1/3] q); r == (p; r) +[1/3] (q; r)\n"
    "check r; (p +[1/3] q) == (r; p) +[1/3] (r; q)\n"
    // Conditionals
    "check if g then p else p == p\n"
    "check if g then p else q == if not g then q else (g; p)\n"
    "check (if g then p else q); r == if g then (p; r) else (q; r)\n"
    "check if g then (p +[1/4] q) else r == (if g then p else r) +[1/4] (if g then q else r)\n"
    "check case g then p else case h then q == if g or h then (if g then p else q) else drop\n"
    "check pick { g -> p, h -> q } else r == case g; h then (p +[1/2] q) else case g then p else case h then "
    "q else r\n"
    // Loops
    "check while g do p == if g then (p; while g do p) else skip\n"
    "check while g do p == while g do (p; if g then p else skip)\n"
    "check while g do p == (while g do p); not g\n"
    "check while g do p == while g do (p +[1/5] skip)\n"
    "check while g do p == while g do (p; while g; h do p)\n"
    "check while g do skip == not g\n"
    "check do p while g == p; while g do p\n"
    "check p; while g do (q; p) == var more<-1 in while more=1 do (p; if g then q else more<-0)\n"
    // Order
    "check drop <= p\n"
    "check p; g; q <= p; q\n"
    "check p +[1/2] drop <= p +[1/2] q\n"
    "check while g do (h; p) <= while g do p\n"
    "check if g then (p; not g) else skip <= while g do p\n";

static void define(Module *module, char name, Program program) {
  PUSH(module->uses, {(uint32_t)module->definitions.count, NO_HANDLE, NO_FIELD, false});
  PUSH(module->definitions, {program_phrase(program, NULL), .name = intern(&module->names, &name, 1)});
}

static bool holds(Compiler *compiler, const Check *check) {
  FieldSet observed = set_difference(compiler_programs(compiler)->fields, ALL_FIELDS, check->ignored);
  Fdd left = FDD_DROP;
  Fdd right = FDD_DROP;
  assert_true(compile_program(compiler, check->left, observed, &left, &(Error){0}));
  assert_true(compile_program(compiler, check->right, observed, &right, &(Error){0}));
  Relation relation = fdd_compare(compiler_diagrams(compiler), left, right, observed).relation;
  return relation == RELATION_EQUAL || (relation == RELATION_LESS && check->relation == CHECK_AT_MOST);
}

static void check_laws(uint64_t seed) {
  Programs *programs = programs_new();
  Generator generator = {programs, {seed}, 2 + seed % 4, 3};
  Module module = {.programs = programs};
  for (const char *name = "pqrgh"; *name; name++)
    define(&module, *name,
           strchr("gh", *name) ? random_predicate(&generator, 2) : random_program(&generator, 2));
  Error error = {0};
  if (!parse_module(&module, "laws", LAWS, &error))
    fail_msg("%s", error.message);
  assert_int_not_equal(module.checks.count, 0);
  Compiler *compiler = compiler_new(programs, (CompilerOptions){.precision = EXACT});
  FOR_EACH (check, module.checks)
    if (!holds(compiler, check))
      fail_msg("seed %lu: %s against %s", seed, check->left_text, check->right_text);
  compiler_free(compiler);
  module_release(&module);
  programs_free(programs);
}

TEST(laws_hold) {
  Seeds seeds = seeds_to_try(150);
  for (uint64_t seed = seeds.first; seed < seeds.end; seed++)
    check_laws(seed);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(laws_hold)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
