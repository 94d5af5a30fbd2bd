#include "common/netkat/compile/compiler.h"
#include "common/netkat/fdd/comparison.h"
#include "common/netkat/lang/parser.h"
#include "common/netkat/lang/printer.h"
#include "tests/support/random_program.h"
#include "tests/unit.h"

#include <string.h>

static Program parsed(Module *module, const char *text) {
  Program program = NO_PROGRAM;
  Error error = {0};
  if (!parse_program(module, "test", text, &program, &error))
    fail_msg("%s", error.message);
  return program;
}

static void release(Module *module) {
  Programs *programs = module->programs;
  module_release(module);
  programs_free(programs);
}

TEST(operators_bind_as_documented) {
  static const char *const cases[][2] = {
      {"a<-0; b<-1 +[1/2] a<-1", "(a<-0; b<-1) +[1/2] a<-1"},
      {"a<-0 +[1/2] a<-1 +[1/3] a<-2", "a<-0 +[1/2] (a<-1 +[1/3] a<-2)"},
      {"a=0; b=0 or not a=1 and b=1", "(a=0; b=0) or ((not a=1); b=1)"},
      {"if a=0 then b<-0 else b<-1; c<-1", "(if a=0 then b<-0 else b<-1); c<-1"},
      {"while a=0 do a<-1; b<-1", "(while a=0 do a<-1); b<-1"},
      {"var a<-0 in b<-0; c<-0 +[.5] skip", "var a<-0 in ((b<-0; c<-0) +[1/2] skip)"},
      {"case a=0 then case b=0 then c<-0 else c<-1", "case a=0 then (case b=0 then c<-0 else c<-1)"},
      {"case a=0 then pick { b=0 -> c<-0 } else c<-1", "case a=0 then (pick { b=0 -> c<-0 } else c<-1)"},
      {"pick { a=0 -> b<-0 +[.5] skip @ 3, a=1 -> skip @ .5 }",
       "pick { a=0 -> (b<-0 +[.5] skip) @ 3, a=1 -> skip @ 1/2 }"},
      {"pick { a=0 -> b<-0 @ 2, a=1 -> skip @ 2 }", "pick { a=0 -> b<-0, a=1 -> skip }"},
      {"¬a=0; b←1 ⊕[25%] false", "a!=0; b<-1 +[1/4] drop"},
  };
  Module module = {.programs = programs_new()};
  for (size_t i = 0; i < LENGTH(cases); i++)
    assert_int_equal(parsed(&module, cases[i][0]), parsed(&module, cases[i][1]));
  release(&module);
}

TEST(an_error_points_at_its_place) {
  Module module = {.programs = programs_new()};
  Error error = {0};
  assert_false(parse_module(&module, "f.pnk", "let p = skip\nlet q = a←1; r\n", &error));
  assert_int_equal(error.status, STATUS_BAD_INPUT);
  assert_memory_equal(error.message, "f.pnk:2:14: ", strlen("f.pnk:2:14: "));
  assert_string_equal(strchr(error.message, '\n'), "\nlet q = a←1; r\n             ^");
  error_clear(&error);
  release(&module);
}

TEST(a_statement_knows_where_it_starts) {
  Module module = {.programs = programs_new()};
  assert_true(parse_module(&module, "f.pnk", "let p = skip\nlet q = a←1; while a=1 do a<-0\n", &(Error){0}));
  Place place = program_place(module.programs, parsed(&module, "while a=1 do a<-0"));
  assert_int_equal(place.line, 2);
  assert_int_equal(place.column, 14);
  release(&module);
}

TEST(the_weights_of_a_pick_are_positive_and_given_for_all_arms_or_none) {
  static const char *const cases[][2] = {{"pick { a=0 -> skip @ 2, a=1 -> skip }", "every arm"},
                                         {"pick { a=0 -> skip @ 0, a=1 -> skip @ 1 }", "above 0"}};
  for (size_t i = 0; i < LENGTH(cases); i++) {
    Module module = {.programs = programs_new()};
    Error error = {0};
    Program program;
    assert_false(parse_program(&module, "text", cases[i][0], &program, &error));
    assert_non_null(strstr(error.message, cases[i][1]));
    error_clear(&error);
    release(&module);
  }
}

static FieldSet fields_named(const Module *module, const char *letters) {
  FieldSet set = NO_FIELDS;
  Fields *fields = module->programs->fields;
  for (; *letters; letters++)
    set = set_union(fields, set, set_of(fields, field_named(fields, letters, 1)));
  return set;
}

TEST(facts_say_what_is_read_written_and_overwritten) {
  static const struct {
    const char *text, *reads, *writes, *kills;
    bool may_drop;
  } cases[] = {
      {"a<-1; a=1; b=1", "b", "a", "a", true},
      {"if a=0 then (b<-0; c<-0) else b<-1", "a", "bc", "b", false},
      {"case a=0 then b<-0", "a", "b", "b", true},
      {"while a=0 do (a<-1; b<-1)", "a", "ab", "", true},
      {"do (a<-1; b=1) while (a=0; c=0)", "bc", "a", "a", true},
      {"var a<-0 in (if a=1 then a<-2 else skip); b<-1", "", "b", "b", false},
  };
  Module module = {.programs = programs_new()};
  for (size_t i = 0; i < LENGTH(cases); i++) {
    ProgramFacts facts = program_facts(module.programs, parsed(&module, cases[i].text));
    assert_int_equal(facts.reads, fields_named(&module, cases[i].reads));
    assert_int_equal(facts.writes, fields_named(&module, cases[i].writes));
    assert_int_equal(facts.kills, fields_named(&module, cases[i].kills));
    assert_int_equal(facts.may_drop, cases[i].may_drop);
  }
  release(&module);
}

TEST(sets_of_many_fields_are_canonical) {
  Programs *programs = programs_new();
  Fields *fields = programs->fields;
  FieldSet even = NO_FIELDS;
  FieldSet low = NO_FIELDS;
  for (uint32_t i = 0; i < 200; i += 2) {
    FieldSet one = set_of(fields, numbered_field(programs, i));
    even = set_union(fields, even, one);
    low = i < 20 ? set_union(fields, low, one) : low;
  }
  FieldSet high = set_difference(fields, even, low);
  assert_int_equal(set_size(fields, high), 90);
  assert_int_equal(set_difference(fields, even, high), low);
  assert_int_equal(set_union(fields, high, low), even);
  assert_false(sets_meet(fields, high, low));
  programs_free(programs);
}

static Fdd diagram_of(Compiler *compiler, Program program) {
  Fdd fdd = NO_FDD;
  assert_true(compile_program(compiler, program, ALL_FIELDS, &fdd, &(Error){0}));
  return fdd;
}

TEST(printed_programs_read_back_with_the_same_meaning) {
  Seeds seeds = seeds_to_try(2000);
  for (uint64_t seed = seeds.first; seed < seeds.end; seed++) {
    Module module = {.programs = programs_new()};
    Program program = random_program(&(Generator){module.programs, {seed}, 3, 3}, 4);
    char *text = NULL;
    size_t size = 0;
    Printer printer = {.programs = module.programs, .out = open_memory_stream(&text, &size)};
    print_program(&printer, program);
    close_memory_stream(printer.out);
    Program reread = parsed(&module, text);
    Compiler *compiler = compiler_new(module.programs, (CompilerOptions){.precision = EXACT});
    Fdd left = diagram_of(compiler, program);
    if (fdd_compare(compiler_diagrams(compiler), left, diagram_of(compiler, reread), ALL_FIELDS).relation !=
        RELATION_EQUAL)
      fail_msg("this reads back as another program:\n%s", text);
    compiler_free(compiler);
    printer_release(&printer);
    free(text);
    release(&module);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(operators_bind_as_documented),
      cmocka_unit_test(an_error_points_at_its_place),
      cmocka_unit_test(a_statement_knows_where_it_starts),
      cmocka_unit_test(the_weights_of_a_pick_are_positive_and_given_for_all_arms_or_none),
      cmocka_unit_test(facts_say_what_is_read_written_and_overwritten),
      cmocka_unit_test(sets_of_many_fields_are_canonical),
      cmocka_unit_test(printed_programs_read_back_with_the_same_meaning),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
