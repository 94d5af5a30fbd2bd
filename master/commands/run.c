// `run`: the output distribution of a program, or of a saved diagram, for one packet.
#include "common/netkat/wire/saved.h"
#include "master/commands/commands.h"
#include "master/commands/formula_options.h"
#include "master/commands/source.h"
#include "master/output/drawing/drawing.h"
#include "master/output/report/program_report.h"

static bool run_saved_diagram(Session *session, ProgramInput *input, ProgramAnswers *answers) {
  const char *path = session->arguments.operands[0];
  Error *error = &session->error;
  if (!refuse_flags(&session->arguments, FLAG_BIT(FLAG_PROGRAM),
                    "does not apply to a saved diagram, which is one program", error) ||
      !refuse_flags(&session->arguments, CONSTANT_FLAGS | FLAG_BIT(FLAG_SYMBOLIC_IN),
                    "does not apply to a saved diagram, whose constants were fixed when it was compiled",
                    error))
    return false;
  Programs *tables = input->file.module.programs = programs_new();
  SavedDiagram saved = {0};
  bool done = load_diagram(path, &input->content, tables->fields, tables->rationals, &saved, error);
  session_has_read(session);
  if (done && saved.precision == APPROXIMATE && session->precision == EXACT)
    done = bad_input(error, "%s holds rounded weights; for exact answers, compile it with --exact", path);
  OutputQuestion asked;
  PUSH(*answers, {0});
  done = done && read_output_question(&input->question, &input->file, &asked, error);
  if (done)
    run_diagram(tables, saved.diagrams, saved.root, &saved.costs, asked, &answers->items->distribution);
  saved_diagram_release(&saved);
  return done && finish_outputs(&input->question, &input->file, answers->items, error);
}

static bool read_flags(Session *session, Formulas *formulas) {
  const char *picture = flag_value(session, FLAG_DRAW);
  if (picture && !flag_value(session, FLAG_SYMBOLIC_IN))
    return bad_input(&session->error,
                     "--draw plots a formula: add --symbolic-in. `compile --format dot` draws a program");
  if (flag_value(session, FLAG_SYMBOLIC_IN) && flag_value(session, FLAG_GIVEN))
    return bad_input(&session->error,
                     "--symbolic-in gives a formula for `drop`, which --given makes 0; for the "
                     "probability that A fails, use --program 'main; A'");
  return read_formula_options(session, FLAG_SYMBOLIC_IN, "drop", formulas) &&
         (!picture || drawing_is_possible(picture, &session->error));
}

bool run_command(Session *session) {
  ProgramInput input = {0};
  ProgramAnswers answers = {0};
  Formulas formulas = {0};
  const ProgramQuestion *question = &input.question;
  bool done = read_flags(session, &formulas) && read_source_bytes(session, ASKS_OUTPUTS, &input) &&
              can_plot(session, count_combinations_of_constants(question));
  if (done && is_saved_diagram(&input.content))
    done = run_saved_diagram(session, &input, &answers);
  else
    done = done && parse_source(session, &input) && answer_source(session, &input, &answers);
  for (size_t i = 0; done && question->symbol && i < answers.count; i++)
    done = add_formula(session, &formulas, &answers.items[i].drop, describe_combination(question, i));
  if (done)
    session_report(session, &RUN_VIEWS,
                   &(ProgramResult){question, answers.items, answers.count, .formulas = &formulas});
  done = done && plot_formulas(session, &formulas);
  formulas_release(&formulas);
  program_answers_release(&answers);
  program_input_release(&input);
  return done;
}
