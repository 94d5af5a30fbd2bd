#include "master/commands/source.h"

#include "common/base/input.h"
#include "common/netkat/analysis/sweep_jobs.h"
#include "common/netkat/wire/saved.h"
#include "master/commands/constant_options.h"
#include "master/commands/model_options.h"
#include "master/commands/network_options.h"

#include <string.h>

Texts texts_of_flag(const Session *session, Flag flag) {
  const char *list = flag_value(session, flag);
  return list && *list ? split_list(list) : (Texts){0};
}

bool read_source_bytes(Session *session, ProgramQuery query, ProgramInput *input) {
  const char *const *operands = session->arguments.operands;
  input->question = (ProgramQuestion){
      query,
      strcmp(operands[0], "-") == 0 ? "<stdin>" : operands[0],
      .programs = {query == ASKS_RELATION ? operands[1] : flag_value(session, FLAG_PROGRAM), operands[2]},
      .given = flag_value(session, FLAG_GIVEN),
      .symbol = flag_value(session, FLAG_SYMBOLIC_IN),
      .packet = texts_of_flag(session, FLAG_PACKET),
      .kept = texts_of_flag(session, FLAG_BY),
      .ignored = texts_of_flag(session, FLAG_IGNORING),
      .precision = session->precision,
      .is_baseline = session->engine.is_baseline};
  return read_constants(&session->arguments, &input->question, &session->error) &&
         read_input(operands[0], &input->content, &session->error);
}

bool parse_source(Session *session, ProgramInput *input) {
  ProgramQuestion *question = &input->question;
  const char *name = question->path;
  if (is_saved_diagram(&input->content))
    return bad_input(&session->error, "%s is a saved diagram, which only `run` reads", name);
  bool parsed = decode_text(name, &input->content, &session->error);
  question->source = (const char *)input->content.items;
  parsed = parsed && open_program_file(question, 0, &input->file, &session->error);
  if (!parsed && names_topology(name) && !strcasestr(name, ".txt")) {
    error_clear(&session->error);
    bad_input(&session->error,
              "%s is no program; if it is a topology, `analyze` reads it, and `model` makes a program of it",
              name);
  } else if (!parsed && count_combinations_of_constants(question) > 1) {
    name_combination(question, 0, &session->error);
  }
  question->files = &input->file.module.files;
  for (uint32_t i = 0; parsed && i < interner_count(&question->files->paths); i++)
    parsed = session_protect_input(session, interned_bytes(&question->files->paths, i));
  session_has_read(session);
  return parsed;
}

void warn_of_answers(Session *session, const ProgramAnswer *answers, size_t count) {
  Interner given = {0};
  for (const ProgramAnswer *answer = answers; answer < answers + count; answer++)
    FOR_EACH (warning, answer->warnings) {
      uint32_t known = interner_count(&given);
      if (intern(&given, *warning, strlen(*warning)) == known)
        session_warn(session, "%s", *warning);
    }
  interner_release(&given);
}

static bool sweep(Session *session, const ProgramQuestion *question, ProgramAnswers *answers) {
  if (cluster_prefers_whole_tasks(session->cluster, answers->count) ||
      (answers->count > 1 && !cluster_runner(session->cluster)->has_cache && !question->symbol))
    return run_sweep_jobs(question, cluster_runner(session->cluster), answers->items, &session->error);
  for (size_t i = 0; i < answers->count; i++)
    if (!answer_combination(question, i, &session->engine, &answers->items[i], &session->error))
      return false;
  return true;
}

bool answer_source(Session *session, ProgramInput *input, ProgramAnswers *answers) {
  const ProgramQuestion *question = &input->question;
  while (answers->count < count_combinations_of_constants(question))
    PUSH(*answers, {0});
  bool done = flag_value(session, FLAG_SWEEP) ? sweep(session, question, answers)
                                              : answer_program(question, 0, &input->file, &session->engine,
                                                               answers->items, &session->error);
  warn_of_answers(session, answers->items, answers->count);
  return done;
}

void program_answers_release(ProgramAnswers *answers) {
  FOR_EACH (answer, *answers)
    program_answer_release(answer);
  RELEASE(*answers);
}

void program_input_release(ProgramInput *input) {
  program_file_release(&input->file);
  program_question_release(&input->question);
  RELEASE(input->content);
}
