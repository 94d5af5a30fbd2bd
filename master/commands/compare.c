// `compare` and `check`.
#include "common/netkat/analysis/scheme_relation.h"
#include "common/netkat/model/atoms.h"
#include "common/routing/protocol.h"
#include "master/commands/commands.h"
#include "master/commands/model_options.h"
#include "master/commands/source.h"
#include "master/output/report/program_report.h"

#include <string.h>

static void report_comparisons(Session *session, const ProgramResult *result) {
  session_report(session, &COMPARISON_VIEWS, result);
  for (size_t i = 0; i < result->count; i++)
    session->is_refuted |= result->answers[i].checks.items->verdict.relation != RELATION_EQUAL;
}

static bool compare_in_file(Session *session) {
  ProgramInput input = {0};
  ProgramAnswers answers = {0};
  bool done = refuse_flags(&session->arguments, MODEL_FLAGS, "applies to topologies, not to program files",
                           &session->error) &&
              read_source(session, ASKS_RELATION, &input) && answer_source(session, &input, &answers);
  if (done)
    report_comparisons(session, &(ProgramResult){&input.question, answers.items, .count = answers.count});
  program_answers_release(&answers);
  program_input_release(&input);
  return done;
}

static bool read_side(Session *session, const Study *study, const char *name, ComparedScheme *side) {
  *side = (ComparedScheme){.is_teleport = strcmp(name, "teleport") == 0};
  if (side->is_teleport || strcmp(name, "drop") == 0)
    return true;
  side->scheme = read_scheme(session, study, name, (const char *[]){"teleport", "drop", NULL});
  return side->scheme != NULL;
}

static bool compare_models(Session *session, const SchemeComparison *comparison,
                           const ProgramQuestion *question, ProgramAnswer *answer) {
  ProgramFile file = {.module.programs = programs_new()};
  Program sides[2];
  for (size_t i = 0; i < LENGTH(sides); i++) {
    ComparedScheme side = comparison->sides[i];
    ModelParameters parameters = comparison->parameters;
    parameters.scheme = side.scheme ? side.scheme : parameters.scheme;
    Model model = engine_build_model(&session->engine, file.module.programs, comparison->graph, &parameters);
    sides[i] = side.scheme ? model.main : side.is_teleport ? model.teleport : DROP;
    model_release(&model);
  }
  bool done = decide_relation(question, &file, sides, &session->engine, answer, &session->error);
  warn_of_answers(session, answer, 1);
  program_file_release(&file);
  return done;
}

static bool compare_losses(Session *session, const SchemeComparison *comparison, ProgramAnswer *answer) {
  name_model_fields(answer->fields = fields_new());
  PUSH(answer->checks, {0});
  return compare_schemes(&session->engine, comparison, &LAST(answer->checks).verdict, &answer->arena,
                         &session->error);
}

static bool answer_comparison(Session *session, const SchemeComparison *comparison) {
  const Topology *topology = comparison->graph->topology;
  Traffic traffic = comparison->parameters.traffic;
  Routes routes = {0};
  find_scheme_routes(&routes, comparison->graph, scheme_named(DEFAULT_SCHEME), traffic.to, traffic.prefix);
  warn_of_unreachable(session, topology, routes.unreachable_count, traffic, "");
  routes_release(&routes);
  ProgramQuestion question = {
      ASKS_RELATION, .programs = {session->arguments.operands[1], session->arguments.operands[2]},
      .ignored = texts_of_flag(session, FLAG_IGNORING), .precision = session->precision};
  ProgramAnswer answer = {0};
  // The paper compares whole programs, and only those have fields to ignore.
  bool done = session->engine.is_baseline || flag_value(session, FLAG_IGNORING)
                  ? compare_models(session, comparison, &question, &answer)
                  : compare_losses(session, comparison, &answer);
  if (done)
    report_comparisons(session,
                       &(ProgramResult){&question, &answer, 1, NULL, topology,
                                        failing_link_count(comparison->graph, &comparison->parameters)});
  program_answer_release(&answer);
  program_question_release(&question);
  return done;
}

static bool compare_on_topology(Session *session) {
  Study study = {0};
  SchemeComparison question = {.shown = session->precision};
  bool done = refuse_flags(&session->arguments, CONSTANT_FLAGS, "applies to program files, not to topologies",
                           &session->error) &&
              read_single_model(session, &study, &question.parameters) &&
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

bool check_command(Session *session) {
  ProgramInput input = {0};
  ProgramAnswers answers = {0};
  bool done = read_source(session, ASKS_CHECKS, &input) && answer_source(session, &input, &answers);
  if (done)
    session_report(session, &CHECKS_VIEWS,
                   &(ProgramResult){&input.question, answers.items, .count = answers.count});
  FOR_EACH (answer, answers)
    FOR_EACH (check, answer->checks)
      session->is_refuted |= !claim_holds(check);
  program_answers_release(&answers);
  program_input_release(&input);
  return done;
}
