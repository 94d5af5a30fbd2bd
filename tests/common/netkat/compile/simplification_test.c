// Long runs of `if`s and cases that mix their keys: right on random ones, and small at sizes where a cliff
// shows.
#include "tests/common/netkat/compile/trial.h"
#include "tests/unit.h"

static const char *const STATEMENTS[] = {
    "(if f#=1 then x<-# else skip)",
    "(if f#=1 then skip else x<-#)",
    "(if f#=0 then (x<-# +[1/3] x<-0) else skip)",
    "(case f#=0 then x<-1 else case f#=1; y=2 then x<-2 else skip)",
    // The rest end a run.
    "(if f#=1 then (x<-#; y<-2) else skip)",
    "(if x=# then x<-0 else skip)",
    "(if f#=1 then (x<-# +[1/2] skip) else skip)",
    "(if f#=1 then (x<-#; y=2) else skip)",
    "(if f#=1 then f@<-1 else skip)",
    "f#<-1",
};
enum { OVERRIDING = 4 };

static void put_statement(FILE *out, const char *pattern, uint32_t number) {
  for (const char *at = pattern; *at; at++)
    *at == '#' || *at == '@' ? fprintf(out, "%u", number + (*at == '@')) : fputc(*at, out);
  fputs("; ", out);
}

static char *random_run(Random *random) {
  enum { FIELDS = 10 };
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memory_stream(&text, &size);
  fputs("let main = ", out);
  for (uint32_t known = random_below(random, 7); known; known--)
    put_statement(out, one_in(random, 4) ? "f#=0" : "f#=1", known);
  for (uint32_t left = 8 + random_below(random, 35); left; left--)
    put_statement(out, STATEMENTS[random_below(random, one_in(random, 8) ? LENGTH(STATEMENTS) : OVERRIDING)],
                  left % FIELDS);
  fputs("skip", out);
  close_memory_stream(out);
  return text;
}

TEST(runs_of_ifs_keep_their_meaning) {
  for (Seeds seeds = seeds_to_try(80); seeds.first < seeds.end; seeds.first++) {
    Programs *programs = programs_new();
    char *text = random_run(&(Random){seeds.first});
    assert_compiles_rightly(programs, parse_last_definition(programs, text), seeds.first);
    free(text);
    programs_free(programs);
  }
}

// Compiles `before`, then the pattern for each number below `count`, then `after`. Returns the bytes of all
// the nodes that were made on the way.
static size_t bytes_compiled(const char *before, const char *pattern, uint32_t count, const char *after) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memory_stream(&text, &size);
  fprintf(out, "let main = %s", before);
  for (uint32_t number = 0; number < count; number++)
    for (const char *at = pattern; *at; at++)
      *at == '#' ? fprintf(out, "%u", number) : fputc(*at, out);
  fputs(after, out);
  close_memory_stream(out);
  Programs *programs = programs_new();
  Program program = parse_last_definition(programs, text);
  Compiler *compiler = compiler_new(programs, (CompilerOptions){.precision = EXACT});
  Fdd fdd = FDD_DROP;
  assert_true(compile_program(compiler, program, ALL_FIELDS, &fdd, &(Error){0}));
  assert_int_not_equal(fdd, FDD_DROP);
  const Interner *nodes = &compiler_diagrams(compiler)->nodes;
  size_t bytes = 0;
  for (uint32_t node = 0; node < interner_count(nodes); node++)
    bytes += interned_size(nodes, node);
  compiler_free(compiler);
  programs_free(programs);
  free(text);
  return bytes;
}

static void assert_nearly_linear(const char *before, const char *pattern, const char *after) {
  size_t small = bytes_compiled(before, pattern, 250, after);
  size_t large = bytes_compiled(before, pattern, 1000, after);
  if (large > 6 * small)
    fail_msg("%s: four times the program makes %zu bytes of nodes, against %zu", pattern, large, small);
}

TEST(four_times_the_program_makes_about_four_times_the_nodes) {
  assert_nearly_linear("", "(if f#=1 then x<-# else skip); ", "skip");
  assert_nearly_linear("", "(if f#=1 then skip else x<-#); ", "skip");
  assert_nearly_linear("", "(if f#=1 then f#<-2 else drop); ", "skip");
  assert_nearly_linear("b<-240; ", "case a=# then x<-# else case b=# then y<-# else ", "drop");
  assert_nearly_linear("a=240; ", "case a=# then x<-# else case b=# then y<-# else ", "drop");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(runs_of_ifs_keep_their_meaning),
      cmocka_unit_test(four_times_the_program_makes_about_four_times_the_nodes)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
