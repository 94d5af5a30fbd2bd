// The combinations of --sweep as jobs: each rank reads the program with its own constants, and answers it.
#pragma once

#include "common/netkat/analysis/program_question.h"

// Reads and answers one combination. An error says which. The caller releases the answer, on error too.
bool answer_combination(const ProgramQuestion *question, size_t combination, Engine *engine,
                        ProgramAnswer *answer, Error *error);

// Fills in an answer for each combination. They start zeroed, and the caller releases them on error too. The
// question has its included files.
bool run_sweep_jobs(const ProgramQuestion *question, const Runner *runner, ProgramAnswer *answers,
                    Error *error);

// "N=4, p=0.1": the swept constants. The caller frees it.
char *describe_combination(const ProgramQuestion *question, size_t combination);

// Puts that before the error's message, and returns false.
bool name_combination(const ProgramQuestion *question, size_t combination, Error *error);

extern const JobKind SWEEP_JOBS;
