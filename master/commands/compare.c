// `compare` and `check`.
#include "master/commands/commands.h"
#include "master/commands/model_options.h"
#include "master/commands/source.h"
#include "master/report/program_report.h"

#include <string.h>

// `result` has its topology, if there is one.
static bool compare_sides(Session *session, Programs *programs, const Program sides[2],
                          ComparisonResult result) {
  result.fields = programs->fields;
  result.left = session->arguments.operands[1];
  result.right = session->arguments.operands[2];
  result.ignored = read_ignored_fields(session, programs->fields);
  Comparer comparer = {.engine = &session->engine, programs, session->precision};
  Arena arena = {0};
  bool done = compare_programs(&comparer, sides[0], sides[1], result.ignored, &result.verdict, &arena,
                               &session->error);
  comparer_release(&comparer);
  if (done)
    session_report(session, &COMPARISON_VIEWS, &result);
  session->is_refuted = result.verdict.relation != RELATION_EQUAL;
  arena_release(&arena);
  return done;
}

static bool compare_in_file(Session *session) {
  ProgramFile source = {0};
  Program sides[2];
  bool done = refuse_flags(&session->arguments, MODEL_FLAGS, "applies to topologies, not to program files",
                           &session->error) &&
              read_source(session, &source) &&
              parse_program(&source.module, "first program", session->arguments.operands[1], &sides[0],
                            &session->error) &&
              parse_program(&source.module, "second program", session->arguments.operands[2], &sides[1],
                            &session->error) &&
              compare_sides(session, source.module.programs, sides, (ComparisonResult){0});
  source_release(&source);
  return done;
}

static bool is_ideal_scheme(const char *name) {
  return strcmp(name, "teleport") == 0 || strcmp(name, "drop") == 0;
}

static bool build_side(Session *session, Programs *programs, const Study *study, ModelParameters parameters,
                       size_t side, Program *program) {
  const char *name = session->arguments.operands[1 + side];
  if (!is_ideal_scheme(name))
    parameters.scheme = read_scheme(session, study, name, (const char *[]){"teleport", "drop", NULL});
  if (!parameters.scheme)
    return false;
  Model model = engine_build_model(&session->engine, programs, study->graph, &parameters);
  *program = is_ideal_scheme(name) ? (strcmp(name, "drop") == 0 ? DROP : model.teleport) : model.main;
  if (side == 1)
    warn_of_unreachable(session, study->topology, model.unreachable_count, parameters.traffic.to, "");
  model_release(&model);
  return true;
}

static bool compare_schemes(Session *session) {
  Study study = {0};
  ModelParameters parameters;
  Programs *programs = programs_new();
  Program sides[2];
  bool done =
      read_single_model(session, &study, &parameters) &&
      build_side(session, programs, &study, parameters, 0, &sides[0]) &&
      build_side(session, programs, &study, parameters, 1, &sides[1]) &&
      compare_sides(session, programs, sides,
                    (ComparisonResult){.topology = study.topology,
                                       .failing_link_count = failing_link_count(study.graph, &parameters)});
  programs_free(programs);
  study_release(&study);
  return done;
}

// The extension decides. Without that of a program, so does either side being a scheme.
static bool compares_schemes(const Arguments *arguments) {
  if (names_program_file(arguments->operands[0]))
    return false;
  return arguments->flags[FLAG_TABLE] || scheme_named(arguments->operands[1]) ||
         scheme_named(arguments->operands[2]) || names_topology(arguments->operands[0]);
}

bool compare_command(Session *session) {
  return compares_schemes(&session->arguments) ? compare_schemes(session) : compare_in_file(session);
}

static bool claim_holds(CheckRelation claim, Relation relation) {
  switch (claim) {
  case CHECK_EQUAL: return relation == RELATION_EQUAL;
  case CHECK_UNEQUAL: return relation != RELATION_EQUAL;
  case CHECK_AT_MOST: return relation == RELATION_EQUAL || relation == RELATION_LESS;
  default: return relation == RELATION_LESS;
  }
}

static bool decide_checks(Session *session, const Module *module) {
  Comparer comparer = {.engine = &session->engine, module->programs, session->precision};
  ChecksResult result = {0};
  Arena arena = {0};
  FOR_EACH (check, module->checks) {
    ComparisonResult comparison = {module->programs->fields, check->left_text, check->right_text,
                                   .ignored = check->ignored};
    if (!compare_programs(&comparer, check->left, check->right, check->ignored, &comparison.verdict, &arena,
                          &session->error))
      break;
    PUSH(result.checks, {check, claim_holds(check->relation, comparison.verdict.relation), comparison});
    result.failed_count += !LAST(result.checks).holds;
  }
  comparer_release(&comparer);
  if (!session->error.status)
    session_report(session, &CHECKS_VIEWS, &result);
  session->is_refuted = result.failed_count;
  RELEASE(result.checks);
  arena_release(&arena);
  return !session->error.status;
}

bool check_command(Session *session) {
  ProgramFile source = {0};
  bool done = read_source(session, &source) &&
              (source.module.checks.count ||
               bad_input(&session->error, "%s has no `check` line", session->arguments.operands[0])) &&
              decide_checks(session, &source.module);
  source_release(&source);
  return done;
}
