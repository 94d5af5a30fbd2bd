// `compare` and `check`.
#include "master/analysis/relation.h"
#include "master/commands/commands.h"
#include "master/commands/model_options.h"
#include "master/commands/source.h"
#include "master/network/network.h"
#include "master/report/program_text.h"

#include <string.h>

static void add_sides(Json *result, const char *left, const char *right, const Fields *fields,
                      FieldSet ignored) {
  json_put(result, "left", json_from_text(left));
  json_put(result, "right", json_from_text(right));
  Json *names = json_put(result, "ignoring", json_new_array());
  FOR_EACH_FIELD (field, fields, ignored)
    json_append(names, json_from_text(field_name(fields, field)));
}

static bool compare_sides(Session *session, Programs *programs, const Program sides[2]) {
  FieldSet ignored = read_ignored_fields(session, programs->fields);
  session->document = json_new_object();
  add_sides(session->document, session->arguments.operands[1], session->arguments.operands[2],
            programs->fields, ignored);
  Comparer comparer = {.engine = &session->engine, programs, session->precision};
  Relation relation = RELATION_EQUAL;
  bool done =
      compare_programs(&comparer, sides[0], sides[1], ignored, &relation, session->document, &session->error);
  comparer_release(&comparer);
  session->is_refuted = relation != RELATION_EQUAL;
  return done;
}

static bool compare_in_file(Session *session) {
  Source source = {0};
  Program sides[2];
  bool done = refuse_flags(&session->arguments, MODEL_FLAGS, "applies to topologies, not to program files",
                           &session->error) &&
              read_source(session, &source) &&
              parse_program(&source.module, "first program", session->arguments.operands[1], &sides[0],
                            &session->error) &&
              parse_program(&source.module, "second program", session->arguments.operands[2], &sides[1],
                            &session->error) &&
              compare_sides(session, source.module.programs, sides);
  source_release(&source);
  return done;
}

static bool is_ideal_scheme(const char *name) {
  return strcmp(name, "teleport") == 0 || strcmp(name, "drop") == 0;
}

static bool build_side(Session *session, Programs *programs, const Topology *topology,
                       ModelParameters parameters, size_t side, Program *program) {
  const char *name = session->arguments.operands[1 + side];
  if (!is_ideal_scheme(name))
    parameters.scheme = read_scheme(session, topology, name, (const char *[]){"teleport", "drop", NULL});
  if (!parameters.scheme)
    return false;
  Model model = engine_build_model(&session->engine, programs, topology, &parameters);
  *program = is_ideal_scheme(name) ? (strcmp(name, "drop") == 0 ? DROP : model.teleport) : model.main;
  if (side == 1)
    warn_of_unreachable(session, model.unreachable_count,
                        topology->switches.items[parameters.traffic.to.items[0]].label);
  model_release(&model);
  return true;
}

static void name_switch(Json *witness, const char *key, const char *packet, const Topology *topology) {
  uint64_t number = json_natural_at(json_get(witness, packet), "sw");
  if (number >= 1 && number <= topology->switches.count)
    json_put(witness, key, json_from_text(topology->switches.items[number - 1].label));
}

static bool compare_schemes(Session *session) {
  Study study = {0};
  ModelParameters parameters;
  Programs *programs = programs_new();
  Program sides[2];
  bool done = read_single_model(session, &study, &parameters) &&
              build_side(session, programs, study.topology, parameters, 0, &sides[0]) &&
              build_side(session, programs, study.topology, parameters, 1, &sides[1]) &&
              compare_sides(session, programs, sides);
  if (done)
    json_put(session->document, "failing_links",
             json_from_natural(failing_link_count(study.topology, &parameters)));
  FOR_EACH_ITEM (witness, json_get(session->document, "witnesses")) {
    name_switch(witness, "from", "input", study.topology);
    name_switch(witness, "to", "output", study.topology);
  }
  programs_free(programs);
  study_release(&study);
  return done;
}

// The extension decides. Without that of a program, so does either side being a scheme.
static bool compares_schemes(const Arguments *arguments) {
  if (names_program_file(arguments->operands[0]))
    return false;
  return scheme_named(arguments->operands[1]) || scheme_named(arguments->operands[2]) ||
         names_topology(arguments->operands[0]);
}

bool compare_command(Session *session) {
  if (!(compares_schemes(&session->arguments) ? compare_schemes(session) : compare_in_file(session)))
    return false;
  session_report(session, write_comparison_text, comparison_rows);
  return true;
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
  static const char *const claims[] = {"equal", "unequal", "at_most", "less"};
  Comparer comparer = {.engine = &session->engine, module->programs, session->precision};
  Json *checks = json_new_array();
  size_t passed = 0;
  FOR_EACH (check, module->checks) {
    Json *result = json_append(checks, json_new_object());
    json_put(result, "line", json_from_natural(check->line));
    json_put(result, "claim", json_from_text(claims[check->relation]));
    json_put(result, "holds", NULL); // keeps its place before the details
    add_sides(result, check->left_text, check->right_text, module->programs->fields, check->ignored);
    Relation relation;
    if (!compare_programs(&comparer, check->left, check->right, check->ignored, &relation, result,
                          &session->error))
      break;
    json_put(result, "holds", json_from_bool(claim_holds(check->relation, relation)));
    passed += claim_holds(check->relation, relation);
  }
  comparer_release(&comparer);
  session->document = json_new_object();
  json_put(session->document, "passed", json_from_natural(passed));
  json_put(session->document, "failed", json_from_natural(module->checks.count - passed));
  json_put(session->document, "checks", checks);
  session->is_refuted = passed < module->checks.count;
  return !session->error.status;
}

bool check_command(Session *session) {
  Source source = {0};
  bool done = read_source(session, &source) &&
              (source.module.checks.count ||
               bad_input(&session->error, "%s has no `check` line", session->arguments.operands[0])) &&
              decide_checks(session, &source.module);
  if (done)
    session_report(session, write_checks_text, check_rows);
  source_release(&source);
  return done;
}
