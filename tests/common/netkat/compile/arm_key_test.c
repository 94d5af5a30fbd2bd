// A job's key changes with everything that its diagram depends on, and with nothing else.
#include "common/netkat/compile/arm_key.h"

#include "common/netkat/lang/parser.h"
#include "tests/unit.h"

#define PROGRAM "if a=1 then (b<-2 +[1/3] a<-3) else drop"

typedef struct {
  const char *before; // read first, so that it numbers the fields and takes up handles
  const char *program;
  const char *dead;
  Precision precision;
  bool reversed; // the levels of the fields
} Circumstances;

static CacheKey key_in(Circumstances setting) {
  Programs *programs = programs_new();
  Module module = {.programs = programs};
  Job job = {0};
  Error error = {0};
  assert_true(
      parse_program(&module, "before", setting.before ? setting.before : "skip", &job.program, &error));
  assert_true(
      parse_program(&module, "job", setting.program ? setting.program : PROGRAM, &job.program, &error));
  Fields *fields = programs->fields;
  FieldSet dead = setting.dead ? set_of(fields, field_find(fields, setting.dead)) : NO_FIELDS;
  job.live = set_difference(fields, program_facts(programs, job.program).writes, dead);
  uint32_t levels[16] = {0, 1};
  for (Field field = FIRST_USER_FIELD; field < fields_count(fields); field++)
    levels[field] = setting.reversed ? 100 - field : field;
  Compiler *compiler =
      compiler_new(programs, (CompilerOptions){.precision = setting.precision, .levels = levels});
  ArmKeys keys = {0};
  arm_keys_use(&keys, compiler);
  Bytes bytes = {0};
  encode_arm_key(&keys, job, &bytes);
  CacheKey key = cache_key_of(bytes.items, bytes.count);
  RELEASE(bytes);
  arm_keys_release(&keys);
  compiler_free(compiler);
  module_release(&module);
  programs_free(programs);
  return key;
}

TEST(the_rest_of_the_model_does_not_matter) {
  CacheKey alone = key_in((Circumstances){0});
  CacheKey among_others = key_in((Circumstances){.before = "x<-1 +[1/7] (a=5; y=2; b<-9; z=0)"});
  assert_memory_equal(&alone, &among_others, sizeof alone);
}

TEST(all_that_the_diagram_depends_on_does) {
  Circumstances settings[] = {
      {0},
      {.program = "if a=2 then (b<-2 +[1/3] a<-3) else drop"},
      {.program = "if a=1 then (b<-2 +[1/4] a<-3) else drop"},
      {.program = "if a=1 then (a<-2 +[1/3] b<-3) else drop"},
      {.program = "if a=1 then (a<-3 +[1/3] b<-2) else drop"},
      {.program = "if a=1 then (b<-2 +[1/3] a<-3) else skip"},
      {.program = "if a=1 then (b<-2 +[1/3] a=3) else drop"},
      {.dead = "a"},
      {.dead = "b"},
      {.precision = EXACT},
      {.reversed = true},
      {.before = "b=0"},
  };
  CacheKey keys[LENGTH(settings)];
  for (size_t i = 0; i < LENGTH(settings); i++) {
    keys[i] = key_in(settings[i]);
    for (size_t earlier = 0; earlier < i; earlier++)
      assert_memory_not_equal(&keys[earlier], &keys[i], sizeof keys[i]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_rest_of_the_model_does_not_matter),
      cmocka_unit_test(all_that_the_diagram_depends_on_does),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
