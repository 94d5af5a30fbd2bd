// The commands that print something other than an answer: `model`, `routes`, `topology`, `compile` and
// `prism`.
#include "common/netkat/model/ingress_packets.h"
#include "common/netkat/wire/saved.h"
#include "master/commands/commands.h"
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
    warn_of_unreachable(session, study.topology, model.unreachable_count, parameters.traffic.to, "");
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
  bool done = read_study(session, USUAL_DEFAULTS, &study) &&
              refuse_lists(session, &study, ~FLAG_BIT(FLAG_TO)) &&
              write_table(&study, session->network, session->out, &session->error);
  study_release(&study);
  return done;
}

static bool write_program_as_prism(Session *session, const ProgramFile *source, Program program) {
  Programs *programs = source->module.programs;
  FieldSet missing = program_facts(programs, program).reads;
  FOR_EACH (binding, source->packet)
    missing = set_difference(programs->fields, missing, set_of(programs->fields, binding->field));
  if (missing != NO_FIELDS)
    return complain_of_missing_fields(session, source, missing);
  Bindings packet = {source->packet.items, source->packet.count};
  return write_prism(programs, program, &(PrismStart){&packet, 1}, session->out, &session->error);
}

bool prism_command(Session *session) {
  const char *path = session->arguments.operands[0];
  bool has_program_flags = flag_value(session, FLAG_PACKET) || flag_value(session, FLAG_PROGRAM);
  if (names_topology(path) || (!names_program_file(path) && !has_program_flags))
    return refuse_flags(&session->arguments, FLAG_BIT(FLAG_PACKET) | FLAG_BIT(FLAG_PROGRAM),
                        "applies to program files, not to topologies", &session->error) &&
           export_network(session, true);
  ProgramFile source = {0};
  Program program;
  bool done = refuse_flags(&session->arguments, MODEL_FLAGS, "applies to topologies, not to program files",
                           &session->error) &&
              read_source(session, &source) && read_chosen_program(session, &source, &program) &&
              read_packet(session, &source) && write_program_as_prism(session, &source, program);
  source_release(&source);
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

static bool write_diagram(Session *session, const char *format, Diagrams *diagrams, Fdd fdd,
                          Precision precision) {
  if (strcmp(format, "matrix") == 0)
    return write_diagram_matrix(diagrams, fdd, session->out, &session->error);
  if (strcmp(format, "dot") == 0) {
    write_diagram_dot(diagrams, fdd, session->out);
    return true;
  }
  Bytes saved = {0};
  save_diagram(diagrams, fdd, &saved, precision);
  fwrite(saved.items, 1, saved.count, session->out);
  RELEASE(saved);
  return true;
}

// A saved or drawn diagram is always exact: it may be asked anything later, with no source at hand.
bool compile_command(Session *session) {
  const char *format = flag_value(session, FLAG_FORMAT);
  ProgramFile source = {0};
  Program program;
  bool done = check_format(session, format) && read_source(session, &source) &&
              read_chosen_program(session, &source, &program);
  if (done) {
    Precision precision = strcmp(format, "matrix") == 0 ? session->precision : EXACT;
    Compiler *compiler = engine_start(&session->engine, source.module.programs, precision);
    Fdd fdd;
    done = compile_program(compiler, program, ALL_FIELDS, &fdd, &session->error) &&
           write_diagram(session, format, compiler_diagrams(compiler), fdd, precision);
    engine_finish(&session->engine, compiler);
  }
  source_release(&source);
  return done;
}
