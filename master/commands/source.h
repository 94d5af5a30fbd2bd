// Reads the program file that the first operand names, and the flags that ask about it.
#pragma once

#include "common/netkat/analysis/program_question.h"
#include "master/commands/session.h"

// Zero it, and release it, on error too.
typedef struct {
  Bytes content;
  ProgramQuestion question;
  ProgramFile file; // with the first value of each constant
} ProgramInput;

// The flags, and the file's bytes only, for a command that also takes saved diagrams.
bool read_source_bytes(Session *session, ProgramQuery query, ProgramInput *input);
bool parse_source(Session *session, ProgramInput *input);

static inline bool read_source(Session *session, ProgramQuery query, ProgramInput *input) {
  return read_source_bytes(session, query, input) && parse_source(session, input);
}

// The items of a flag's list. None if the flag is absent or empty.
Texts texts_of_flag(const Session *session, Flag flag);

typedef VECTOR(ProgramAnswer) ProgramAnswers;

// One answer, or one for each combination of --sweep, and gives their warnings. The caller releases them, on
// error too.
bool answer_source(Session *session, ProgramInput *input, ProgramAnswers *answers);

void warn_of_answers(Session *session, const ProgramAnswer *answers, size_t count);

void program_answers_release(ProgramAnswers *answers);
void program_input_release(ProgramInput *input);
