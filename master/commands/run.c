// `run`: the output distribution of a program, or of a saved diagram, for one packet.
#include "common/netkat/wire/saved.h"
#include "master/commands/commands.h"
#include "master/commands/source.h"
#include "master/output/report/program_report.h"

static Bindings packet_of(const ProgramFile *source) {
  return (Bindings){source->packet.items, source->packet.count};
}

static bool run_saved_diagram(Session *session, ProgramFile *source, Distribution *distribution) {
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
  bool done = diagrams && !session->error.status && read_packet(session, source);
  if (done)
    run_diagram(diagrams, root, packet_of(source), session->precision, distribution);
  diagrams_free(diagrams);
  return done;
}

static bool run_source(Session *session, ProgramFile *source, Distribution *distribution) {
  Program program;
  return parse_source(session, source) && read_chosen_program(session, source, &program) &&
         read_packet(session, source) &&
         run_program(&session->engine, source->module.programs, program, packet_of(source),
                     session->precision, distribution, &session->error);
}

bool run_command(Session *session) {
  ProgramFile source = {0};
  RunResult result = {0};
  bool done = read_source_bytes(session, &source) &&
              (is_saved_diagram(&source.content) ? run_saved_diagram : run_source)(session, &source,
                                                                                   &result.distribution);
  if (done && result.distribution.missing != NO_FIELDS)
    done = complain_of_missing_fields(session, &source, result.distribution.missing);
  result.fields = source.module.programs->fields;
  if (done)
    session_report(session, &RUN_VIEWS, &result);
  distribution_release(&result.distribution);
  source_release(&source);
  return done;
}
