// Questions about programs, and their answers, as the messages of proto/programs.proto.
#pragma once

#include "common/netkat/analysis/program_question.h"

// Both append to `out`. The question has its included files.
void encode_program_question(const ProgramQuestion *question, Bytes *out);
void encode_program_answer(const ProgramAnswer *answer, Bytes *out);

// Zeroed, it is empty.
typedef struct {
  ProgramQuestion question;
  IncludedFiles files;
  Arena arena;
} DecodedProgramQuestion;

// The caller releases it, on error too.
bool decode_program_question(const Bytes *bytes, DecodedProgramQuestion *decoded, Error *error);
void decoded_program_question_release(DecodedProgramQuestion *decoded);

// The answers start zeroed, and stay so on error.
bool decode_program_answers(const ProgramQuestion *question, const Bytes *bytes, ProgramAnswer *answers,
                            size_t count, Error *error);
