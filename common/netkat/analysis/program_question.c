#include "common/netkat/analysis/program_question.h"

#include "common/base/numeral.h"
#include "common/netkat/analysis/loss_formula.h"

#include <string.h>

size_t count_combinations_of_constants(const ProgramQuestion *question) {
  size_t count = 1;
  FOR_EACH (constant, question->constants)
    count *= constant->values.count;
  return count;
}

Settings settings_of(const ProgramQuestion *question, size_t combination) {
  Setting *items = allocate(question->constants.count, sizeof *items);
  for (size_t i = question->constants.count; i--;) {
    const ConstantValues *constant = &question->constants.items[i];
    items[i] = (Setting){constant->name, constant->values.items[combination % constant->values.count]};
    combination /= constant->values.count;
  }
  return (Settings){items, question->constants.count};
}

void program_question_release(ProgramQuestion *question) {
  texts_release(&question->packet);
  texts_release(&question->kept);
  texts_release(&question->ignored);
  FOR_EACH (constant, question->constants) {
    free(constant->name);
    texts_release(&constant->values);
  }
  RELEASE(question->constants);
}

static bool open_file(const ProgramQuestion *question, size_t combination, const char *symbol,
                      ProgramFile *file, Error *error) {
  Settings settings = settings_of(question, combination);
  *file = (ProgramFile){question->path,
                        .module = {programs_new(), settings, symbol, .given_files = question->files}};
  bool done = parse_module(&file->module, question->path, question->source, error);
  free((void *)settings.items);
  file->module.settings = (Settings){0};
  return done;
}

bool open_program_file(const ProgramQuestion *question, size_t combination, ProgramFile *file, Error *error) {
  return open_file(question, combination, NULL, file, error);
}

// The programs may be far larger than the answer, and a sweep keeps many answers.
static void copy_fields(const ProgramFile *file, ProgramAnswer *answer) {
  const Fields *fields = file->module.programs->fields;
  answer->fields = fields_new();
  for (Field field = FIRST_USER_FIELD; field < fields_count(fields); field++)
    field_named(answer->fields, field_name(fields, field), strlen(field_name(fields, field)));
  FOR_EACH (check, answer->checks) {
    FieldSet ignored = NO_FIELDS;
    FOR_EACH_FIELD (field, fields, check->claim.ignored)
      ignored = set_union(answer->fields, ignored, set_of(answer->fields, field));
    check->claim.ignored = ignored;
  }
}

bool read_output_question(const ProgramQuestion *question, ProgramFile *file, OutputQuestion *asked,
                          Error *error) {
  asked->precision = question->precision;
  bool is_valid = read_condition(file, question->given, &asked->given, error) &&
                  read_packet(file, &question->packet, error) &&
                  read_kept_fields(file, &question->kept, &asked->kept, error);
  asked->packet = packet_of(file);
  return is_valid;
}

bool finish_outputs(const ProgramQuestion *question, const ProgramFile *file, ProgramAnswer *answer,
                    Error *error) {
  const Distribution *distribution = &answer->distribution;
  if (distribution->missing != NO_FIELDS)
    return complain_of_missing_fields(file, distribution->missing, error);
  if (distribution->is_conditional && !distribution->outputs.count)
    return bad_input(
        error, "--given: no output has '%s', so its probability is 0, and nothing can be said given that",
        question->given);
  copy_fields(file, answer);
  return true;
}

static void warn_of_invalid_values(const ProgramFile *file, ProgramAnswer *answer) {
  Programs *programs = file->module.programs;
  Rational value = find_invalid_value(programs);
  if (value == NO_RATIONAL)
    return;
  char *text = format_decimal(rational_value(programs->rationals, value), 9);
  PUSH(answer->warnings,
       format_string("at %s = %s, a probability of the program is not between 0 and 1; the formula "
                     "holds only where all of them are",
                     file->module.symbol, text));
  free(text);
}

// The file is read again, with the constant left open.
static bool find_drop_formula(const ProgramQuestion *question, size_t combination, Engine *engine,
                              ProgramAnswer *answer, Error *error) {
  ProgramFile file = {0};
  Program program;
  Field lacking = NO_FIELD;
  bool done = open_file(question, combination, question->symbol, &file, error) &&
              read_chosen_program(&file, question->programs[0], &program, error) &&
              read_packet(&file, &question->packet, error) &&
              find_program_formula(engine, file.module.programs, program, packet_of(&file), &answer->drop,
                                   &lacking, error) &&
              (lacking == NO_FIELD ||
               complain_of_missing_fields(&file, set_of(file.module.programs->fields, lacking), error));
  if (done)
    warn_of_invalid_values(&file, answer);
  program_file_release(&file);
  return done;
}

static bool answer_outputs(const ProgramQuestion *question, size_t combination, ProgramFile *file,
                           Engine *engine, ProgramAnswer *answer, Error *error) {
  Program program;
  OutputQuestion asked;
  return read_chosen_program(file, question->programs[0], &program, error) &&
         read_output_question(question, file, &asked, error) &&
         (!question->symbol || find_drop_formula(question, combination, engine, answer, error)) &&
         run_program(engine, file->module.programs, program, asked, &answer->distribution, error) &&
         finish_outputs(question, file, answer, error);
}

// Every packet has every field, so one that no program mentions may be ignored too. It may be a slip.
static FieldSet read_ignored_fields(const ProgramFile *file, const Texts *names, Texts *warnings) {
  Fields *fields = file->module.programs->fields;
  FieldSet ignored = NO_FIELDS;
  FOR_EACH (name, *names) {
    char *hint = NULL;
    Field field = find_mentioned_field(file, *name, &hint);
    if (field == NO_FIELD)
      PUSH(*warnings, format_string("--ignoring: no program mentions the field '%s'%s", *name, hint));
    else
      ignored = set_union(fields, ignored, set_of(fields, field));
    free(hint);
  }
  return ignored;
}

bool decide_relation(const ProgramQuestion *question, const ProgramFile *file, const Program sides[2],
                     Engine *engine, ProgramAnswer *answer, Error *error) {
  Comparer comparer = {.engine = engine, file->module.programs, question->precision};
  PUSH(answer->checks, {.claim.ignored = read_ignored_fields(file, &question->ignored, &answer->warnings)});
  DecidedCheck *check = &LAST(answer->checks);
  bool done = compare_programs(&comparer, sides[0], sides[1], check->claim.ignored, &check->verdict,
                               &answer->arena, error);
  comparer_release(&comparer);
  copy_fields(file, answer);
  return done;
}

static char *keep_text(Arena *arena, const char *text) { return arena_copy_text(arena, text, strlen(text)); }

static bool decide_checks(const ProgramQuestion *question, const ProgramFile *file, Engine *engine,
                          ProgramAnswer *answer, Error *error) {
  Comparer comparer = {.engine = engine, file->module.programs, question->precision};
  bool done = file->module.checks.count || bad_input(error, "%s has no `check` line", question->path);
  FOR_EACH (claim, file->module.checks) {
    DecidedCheck check = {.claim = *claim};
    check.claim.left_text = keep_text(&answer->arena, claim->left_text);
    check.claim.right_text = keep_text(&answer->arena, claim->right_text);
    done = done && compare_programs(&comparer, claim->left, claim->right, claim->ignored, &check.verdict,
                                    &answer->arena, error);
    PUSH(answer->checks, check);
  }
  comparer_release(&comparer);
  copy_fields(file, answer);
  return done;
}

bool answer_program(const ProgramQuestion *question, size_t combination, ProgramFile *file, Engine *engine,
                    ProgramAnswer *answer, Error *error) {
  if (question->query == ASKS_OUTPUTS)
    return answer_outputs(question, combination, file, engine, answer, error);
  if (question->query == ASKS_CHECKS)
    return decide_checks(question, file, engine, answer, error);
  Program sides[2];
  return parse_program(&file->module, "first program", question->programs[0], &sides[0], error) &&
         parse_program(&file->module, "second program", question->programs[1], &sides[1], error) &&
         decide_relation(question, file, sides, engine, answer, error);
}

void program_answer_release(ProgramAnswer *answer) {
  fields_free(answer->fields);
  distribution_release(&answer->distribution);
  rational_function_release(&answer->drop);
  RELEASE(answer->checks);
  texts_release(&answer->warnings);
  arena_release(&answer->arena);
  *answer = (ProgramAnswer){0};
}
