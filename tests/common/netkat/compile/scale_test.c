// Very long lists, and nesting at the parser's limit, compile to the right diagrams.
#include "common/netkat/compile/compiler.h"
#include "common/netkat/lang/parser.h"
#include "tests/unit.h"

#include <pthread.h>

// Instrumented code has larger frames, and would spend a minute on a million items.
#ifdef __SANITIZE_ADDRESS__
enum { LONG = 70000, STACK_BYTES = 400 << 20 };
#else
enum { LONG = 1000000, STACK_BYTES = 64 << 20 };
#endif
enum { DEEP = DEEPEST_NESTING - 4, DROPPED = -1, UNCHANGED = -2 };
_Static_assert((Value)UNCHANGED == UNKNOWN_VALUE, "what action_value() gives for a field that is left alone");

// The source is `opening` for each number from 1 to `count`, then `middle`, then `closing` for each number.
// In these, # is the number. The program turns a packet with f=`input` into one with g=`output`.
typedef struct {
  const char *opening, *middle, *closing;
  long count, input, output;
} Sample;

static const Sample LISTS[] = {
    {"case f=# then g<-# else ", "drop", "", LONG, LONG - 1, LONG - 1},
    {"if f=# then g<-# else ", "drop", "", LONG, LONG + 1, DROPPED},
    {"g<-#; ", "skip", "", LONG, 0, LONG},
    {"f!=#; ", "g<-1", "", LONG, LONG / 2, DROPPED},
    {"f=# or h=# or ", "drop", "", LONG / 8, LONG / 16, UNCHANGED},
    {"f=# or ", "drop", "", LONG, LONG / 2, UNCHANGED},
};

static const Sample NESTS[] = {
    {"(g<-#; ", "skip", ")", DEEP, 0, DEEP},
    {"not ", "f=1", "", DEEP, 0, DROPPED},
    {"if f=1 then ", "g<-0", " else g<-#", DEEP, 2, DEEP},
    {"while f=1 do ", "(f<-0; g<-5 +[1/2] skip)", "", DEEP, 1, 5},
    {"do ", "(f<-0; g<-5 +[1/2] skip)", " while f=1", DEEP, 1, 5},
    {"var f<-# in ", "if f=1 then g<-1 else g<-2", "", DEEP, 1, 2},
    {"var f#<-1 in ", "if f1=1; f2000=1 then g<-1 else g<-2", "", 2000, 0, 1},
    {"pick { f=# -> g<-# } else ", "drop", "", 2000, 1999, 1999},
    {"choose { g<-3, ", "g<-3", "}", DEEP, 0, 3},
    {"pick { f=1 -> g<-#, f=2 -> ", "g<-0", "}", DEEP, 2, 0},
};

typedef struct {
  Programs *programs;
  char *text;
  Compiler *compiler;
  Fdd fdd;
  Error error;
} Work;

static void put_repeated(FILE *out, const char *pattern, long count) {
  for (long number = 1; number <= count; number++)
    for (const char *at = pattern; *at; at++)
      *at == '#' ? fprintf(out, "%ld", number) : fputc(*at, out);
}

static char *source_of(Sample sample) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  put_repeated(out, sample.opening, sample.count);
  fputs(sample.middle, out);
  put_repeated(out, sample.closing, sample.count);
  fclose(out);
  return text;
}

static void *parse_and_compile(void *context) {
  Work *work = context;
  Module module = {.programs = work->programs};
  Program program = DROP;
  if (parse_program(&module, "sample", work->text, &program, &work->error)) {
    work->compiler = compiler_new(work->programs, (CompilerOptions){.precision = EXACT});
    compile_program(work->compiler, program, ALL_FIELDS, &work->fdd, &work->error);
  }
  module_release(&module);
  return NULL;
}

static void run_on_large_stack(Work *work) {
  pthread_attr_t attributes;
  pthread_t thread;
  pthread_attr_init(&attributes);
  assert_int_equal(pthread_attr_setstacksize(&attributes, STACK_BYTES), 0);
  assert_int_equal(pthread_create(&thread, &attributes, parse_and_compile, work), 0);
  pthread_join(thread, NULL);
  pthread_attr_destroy(&attributes);
}

static void check_sample(Sample sample) {
  Work work = {.programs = programs_new(), .text = source_of(sample)};
  Field input = field_named(work.programs->fields, "f", 1);
  Field output = field_named(work.programs->fields, "g", 1);
  run_on_large_stack(&work);
  if (work.error.status)
    fail_msg("%s: %.200s", sample.opening, work.error.message);
  Diagrams *diagrams = compiler_diagrams(work.compiler);
  const FddNode *leaf =
      fdd_node(diagrams, fdd_follow(diagrams, work.fdd, action_of(&diagrams->actions, input, sample.input)));
  if (!is_leaf(leaf) || leaf->count != 1)
    fail_msg("%s: the result is not certain", sample.opening);
  Action action = leaf_outcomes(leaf)->action;
  long found = action == ACTION_DROP ? DROPPED : (long)action_value(&diagrams->actions, action, output);
  if (found != sample.output)
    fail_msg("%s: the output is wrong", sample.opening);
  compiler_free(work.compiler);
  programs_free(work.programs);
  free(work.text);
}

TEST(long_lists_are_not_nesting) {
  for (size_t i = 0; i < LENGTH(LISTS); i++)
    check_sample(LISTS[i]);
}

TEST(nesting_up_to_the_limit) {
  for (size_t i = 0; i < LENGTH(NESTS); i++)
    check_sample(NESTS[i]);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(long_lists_are_not_nesting),
                                     cmocka_unit_test(nesting_up_to_the_limit)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
