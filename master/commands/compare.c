// `compare` and `check`.
#include "common/netkat/analysis/scheme_relation.h"
#include "common/netkat/model/atoms.h"
#include "common/routing/protocol.h"
#include "master/commands/commands.h"
#include "master/commands/model_options.h"
#include "master/commands/source.h"
#include "master/output/report/program_report.h"

#include <string.h>

static void report_comparison(Session *session, const Fields *fields, ComparisonResult result) {
  result.fields = fields;
  result.left = session->arguments.operands[1];
  result.right = session->arguments.operands[2];
  session_report(session, &COMPARISON_VIEWS, &result);
  session->is_refuted = result.verdict.relation != RELATION_EQUAL;
}

// `result` has its topology, if there is one.
static bool compare_sides(Session *session, Programs *programs, const Program sides[2],
                          ComparisonResult result) {
  result.ignored = read_ignored_fields(session, programs->fields);
  Comparer comparer = {.engine = &session->engine, programs, session->precision};
  Arena arena = {0};
  bool done = compare_programs(&comparer, sides[0], sides[1], result.ignored, &result.verdict, &arena,
                               &session->error);
  comparer_release(&comparer);
  if (done)
    report_comparison(session, programs->fields, result);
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

static bool read_side(Session *session, const Study *study, const char *name, ComparedScheme *side) {
  *side = (ComparedScheme){.is_teleport = strcmp(name, "teleport") == 0};
  if (side->is_teleport || strcmp(name, "drop") == 0)
    return true;
  side->scheme = read_scheme(session, study, name, (const char *[]){"teleport", "drop", NULL});
  return side->scheme != NULL;
}

static bool compare_models(Session *session, Programs *programs, const SchemeComparison *question,
                           ComparisonResult result) {
  Program sides[2];
  for (size_t i = 0; i < LENGTH(sides); i++) {
    ComparedScheme side = question->sides[i];
    ModelParameters parameters = question->parameters;
    parameters.scheme = side.scheme ? side.scheme : parameters.scheme;
    Model model = engine_build_model(&session->engine, programs, question->graph, &parameters);
    sides[i] = side.scheme ? model.main : side.is_teleport ? model.teleport : DROP;
    model_release(&model);
  }
  return compare_sides(session, programs, sides, result);
}

static bool compare_losses(Session *session, Fields *fields, const SchemeComparison *question,
                           ComparisonResult result) {
  Arena arena = {0};
  name_model_fields(fields);
  bool done = compare_schemes(&session->engine, question, &result.verdict, &arena, &session->error);
  if (done)
    report_comparison(session, fields, result);
  arena_release(&arena);
  return done;
}

static bool answer_comparison(Session *session, const SchemeComparison *question) {
  const Topology *topology = question->graph->topology;
  SwitchSet destination = question->parameters.traffic.to;
  Routes routes = {0};
  find_intact_routes(&routes, question->graph, &SHORTEST_PATHS, destination);
  warn_of_unreachable(session, topology, routes.unreachable_count, destination, "");
  routes_release(&routes);
  ComparisonResult result = {
      .topology = topology, .failing_link_count = failing_link_count(question->graph, &question->parameters)};
  Programs *programs = programs_new();
  // The paper compares whole programs, and only those have fields to ignore.
  bool done = session->engine.is_baseline || flag_value(session, FLAG_IGNORING)
                  ? compare_models(session, programs, question, result)
                  : compare_losses(session, programs->fields, question, result);
  programs_free(programs);
  return done;
}

static bool compare_on_topology(Session *session) {
  Study study = {0};
  SchemeComparison question = {.shown = session->precision};
  bool done = read_single_model(session, &study, &question.parameters) &&
              read_side(session, &study, session->arguments.operands[1], &question.sides[0]) &&
              read_side(session, &study, session->arguments.operands[2], &question.sides[1]);
  question.graph = study.graph;
  done = done && answer_comparison(session, &question);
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
  return compares_schemes(&session->arguments) ? compare_on_topology(session) : compare_in_file(session);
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
