// `run`: the output distribution of a program, or of a saved diagram, for one packet.
#include "common/fdd/branching.h"
#include "common/fdd/comparison.h"
#include "common/fdd/sequence.h"
#include "common/wire/saved.h"
#include "master/commands/commands.h"
#include "master/commands/source.h"
#include "master/report/program_text.h"

// What is left of the diagram once the packet's fields are known, with those fields in its actions.
static Fdd apply_to_packet(Diagrams *diagrams, Fdd fdd, const Packet *packet) {
  Fdd set_fields = fdd_action(diagrams, action_make(&diagrams->actions, packet->items, packet->count));
  return fdd_sequence(diagrams, set_fields, ALL_FIELDS, fdd);
}

// A test of a missing field does no harm if every branch means the same.
static bool report_outputs(Session *session, const Source *source, Diagrams *diagrams, Fdd fdd) {
  Fdd generic = fdd;
  while (!is_leaf(fdd_node(diagrams, generic)))
    generic = fdd_node(diagrams, generic)->otherwise;
  if (fdd_compare(diagrams, fdd, generic, ALL_FIELDS).relation != RELATION_EQUAL)
    return complain_of_missing_fields(session, source, fdd_tested_fields(diagrams, fdd));
  const FddNode *leaf = fdd_node(diagrams, generic);
  session->document = json_new_object();
  Json *outputs = json_put(session->document, "outputs", json_new_array());
  for (const Outcome *outcome = leaf_outcomes(leaf); outcome < leaf_outcomes(leaf) + leaf->count; outcome++) {
    if (outcome->action == ACTION_DROP)
      continue;
    Json *output = json_append(outputs, json_new_object());
    json_put(output, "packet",
             json_from_packet(diagrams->fields, action_bindings(&diagrams->actions, outcome->action)));
    json_put(output, "probability",
             json_from_number(diagrams->rationals, outcome->weight, session->precision));
  }
  json_put(session->document, "drop",
           json_from_number(diagrams->rationals, leaf_loss(leaf), session->precision));
  return true;
}

static bool run_saved_diagram(Session *session, Source *source) {
  const char *path = session->arguments.operands[0];
  if (!refuse_flags(&session->arguments, FLAG_BIT(FLAG_PROGRAM),
                    "does not apply to a saved diagram, which is one program", &session->error))
    return false;
  Programs *tables = source->module.programs;
  Fdd root;
  Precision saved;
  Diagrams *diagrams =
      load_diagram(path, &source->content, tables->fields, tables->rationals, &root, &saved, &session->error);
  session_has_read(session);
  if (diagrams && saved == APPROXIMATE && session->precision == EXACT)
    bad_input(&session->error, "%s holds rounded weights; for exact answers, compile it with --exact", path);
  bool done = diagrams && !session->error.status && read_packet(session, source) &&
              report_outputs(session, source, diagrams, apply_to_packet(diagrams, root, &source->packet));
  diagrams_free(diagrams);
  return done;
}

// Tests in front tell the compiler that no other packet matters.
static Program only_for_packet(Source *source, Program program) {
  Programs *programs = source->module.programs;
  Handles parts = {0};
  FOR_EACH (binding, source->packet)
    PUSH(parts, program_test(programs, binding->field, binding->value));
  PUSH(parts, program);
  program = program_sequence(programs, parts.items, parts.count);
  RELEASE(parts);
  return program;
}

static bool run_program(Session *session, Source *source, Program program, Precision precision) {
  Compiler *compiler = engine_start(&session->engine, source->module.programs, precision);
  Diagrams *diagrams = compiler_diagrams(compiler);
  Fdd fdd;
  bool done = compile_program(compiler, program, ALL_FIELDS, &fdd, &session->error);
  fdd = done ? apply_to_packet(diagrams, fdd, &source->packet) : FDD_DROP;
  // Rounded weights cannot tell whether a missing field matters.
  bool is_undecided = precision == APPROXIMATE && !is_leaf(fdd_node(diagrams, fdd)) &&
                      program_facts(source->module.programs, program).has_loop;
  done = done && (is_undecided || report_outputs(session, source, diagrams, fdd));
  engine_finish(&session->engine, compiler);
  return is_undecided ? run_program(session, source, program, EXACT) : done;
}

bool run_command(Session *session) {
  Source source = {0};
  Program program;
  bool done = read_source_bytes(session, &source);
  if (done && is_saved_diagram(&source.content))
    done = run_saved_diagram(session, &source);
  else
    done = done && parse_source(session, &source) && read_chosen_program(session, &source, &program) &&
           read_packet(session, &source) &&
           run_program(session, &source, only_for_packet(&source, program), session->precision);
  if (done)
    session_report(session, write_run_text, run_rows);
  source_release(&source);
  return done;
}
