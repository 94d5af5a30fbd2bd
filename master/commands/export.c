// The commands that print something other than an answer: `model`, `routes`, `topology`, `compile` and
// `prism`.
#include "common/netkat/analysis/factors.h"
#include "common/netkat/model/ingress_packets.h"
#include "common/netkat/wire/saved.h"
#include "master/commands/commands.h"
#include "master/commands/exit_answers.h"
#include "master/commands/exit_options.h"
#include "master/commands/model_options.h"
#include "master/commands/source.h"
#include "master/input/network/network.h"
#include "master/output/export/diagram.h"
#include "master/output/export/model_text.h"
#include "master/output/export/next_hop_table.h"
#include "master/output/prism/prism.h"

#include <string.h>

bool topology_command(Session *session) { return print_network(session, session->out); }

static bool write_network_as_prism(Session *session, Programs *programs, const Topology *topology,
                                   Traffic traffic, Program main) {
  Bindings *packets = ingress_packets(topology, traffic);
  PrismStart start = {packets, total_ingress_count(topology, traffic)};
  bool done = write_prism(programs, main, &start, session->out, &session->error);
  free(packets);
  return done;
}

static bool export_network(Session *session, bool as_prism) {
  Study study = {0};
  ModelParameters parameters;
  bool done = read_single_model(session, &study, &parameters);
  if (done) {
    Programs *programs = programs_new();
    Model model = engine_build_model(&session->engine, programs, study.graph, &parameters);
    warn_of_unreachable(session, study.topology, model.unreachable_count, parameters.traffic, "");
    if (as_prism)
      done = write_network_as_prism(session, programs, study.topology, parameters.traffic, model.main);
    else
      write_model(programs, study.topology, &parameters, &model, session->out);
    model_release(&model);
    programs_free(programs);
  }
  study_release(&study);
  return done;
}

bool model_command(Session *session) { return export_network(session, false); }

bool routes_command(Session *session) {
  Study study = {0};
  bool done =
      read_study(session, USUAL_DEFAULTS, &study) && refuse_lists(session, &study, ~FLAG_BIT(FLAG_TO));
  FOR_EACH (target, study.destinations)
    done = done && (!is_external_target(study.topology, *target) ||
                    check_routes_to_exits(session, study.schemes.items[0], false));
  if (done)
    warn_of_unsettled_routes(session, &study);
  done = done && write_table(&study, session->network, session->out, &session->error);
  study_release(&study);
  return done;
}

static bool read_program(Session *session, ProgramInput *input, Program *program) {
  return read_source(session, ASKS_OUTPUTS, input) &&
         read_chosen_program(&input->file, input->question.programs[0], program, &session->error);
}

static bool write_program_as_prism(Session *session, const ProgramFile *file, Program program) {
  Programs *programs = file->module.programs;
  FieldSet missing = program_facts(programs, program).reads;
  FOR_EACH (binding, file->packet)
    missing = set_difference(programs->fields, missing, set_of(programs->fields, binding->field));
  if (missing != NO_FIELDS)
    return complain_of_missing_fields(file, missing, &session->error);
  Bindings packet = packet_of(file);
  return write_prism(programs, program, &(PrismStart){&packet, 1}, session->out, &session->error);
}

bool prism_command(Session *session) {
  const char *path = session->arguments.operands[0];
  bool has_program_flags = flag_value(session, FLAG_PACKET) || flag_value(session, FLAG_PROGRAM) ||
                           flag_value(session, FLAG_CONST);
  if (names_topology(path) || (!names_program_file(path) && !has_program_flags))
    return refuse_flags(&session->arguments,
                        FLAG_BIT(FLAG_PACKET) | FLAG_BIT(FLAG_PROGRAM) | FLAG_BIT(FLAG_CONST),
                        "applies to program files, not to topologies", &session->error) &&
           export_network(session, true);
  ProgramInput input = {0};
  Program program;
  bool done = refuse_flags(&session->arguments, MODEL_FLAGS, "applies to topologies, not to program files",
                           &session->error) &&
              read_program(session, &input, &program) &&
              read_packet(&input.file, &input.question.packet, &session->error) &&
              write_program_as_prism(session, &input.file, program);
  program_input_release(&input);
  return done;
}

static bool check_format(Session *session, const char *format) {
  if (!format)
    return bad_input(&session->error, "`compile` needs --format fdd, dot or matrix");
  if (strcmp(format, "fdd") == 0)
    return flag_value(session, FLAG_OUTPUT) || !cluster_writes_to_terminal(session->cluster) ||
           bad_input(&session->error, "--format fdd is binary; name a file with -o");
  return strcmp(format, "dot") == 0 || strcmp(format, "matrix") == 0 ||
         bad_input(&session->error, "--format: '%s' is not fdd, dot or matrix", format);
}

static bool write_diagram(Session *session, const char *format, const SavedDiagram *diagram) {
  if (strcmp(format, "matrix") == 0)
    return write_diagram_matrix(diagram->diagrams, diagram->root, session->out, &session->error);
  if (strcmp(format, "dot") == 0) {
    write_diagram_dot(diagram->diagrams, diagram->root, &diagram->costs, session->out);
    return true;
  }
  Bytes saved = {0};
  save_diagram(diagram, &saved);
  fwrite(saved.items, 1, saved.count, session->out);
  RELEASE(saved);
  return true;
}

// A saved or drawn diagram is always exact: it may be asked anything later, with no source at hand. A matrix
// has no place for costs.
static bool compile_and_write(Session *session, const char *format, Programs *programs, Program program) {
  bool is_matrix = strcmp(format, "matrix") == 0, has_cost = program_facts(programs, program).has_cost;
  Trip trip = {0};
  if (has_cost && is_matrix)
    session_note(session, "a matrix has no costs; the formats fdd and dot keep them");
  has_cost &= !is_matrix;
  bool done =
      !has_cost || lay_out_trip(programs, program, (TripGoal){ALL_FIELDS, true}, &trip, &session->error);
  SavedDiagram diagram = {.precision = is_matrix ? session->precision : EXACT};
  Compiler *compiler = engine_start(&session->engine, programs, diagram.precision);
  done = done && check_product_size(compiler, programs, program, ALL_FIELDS, &session->error) &&
         (has_cost ? compile_trip(compiler, &trip, &diagram.root, &session->error)
                   : compile_program(compiler, program, ALL_FIELDS, &diagram.root, &session->error));
  diagram.diagrams = compiler_diagrams(compiler);
  diagram.costs = trip.costs;
  done = done && write_diagram(session, format, &diagram);
  engine_finish(&session->engine, compiler);
  trip_release(&trip);
  return done;
}

bool compile_command(Session *session) {
  const char *format = flag_value(session, FLAG_FORMAT);
  ProgramInput input = {0};
  Program program;
  bool done = check_format(session, format) && read_program(session, &input, &program) &&
              compile_and_write(session, format, input.file.module.programs, program);
  program_input_release(&input);
  return done;
}
