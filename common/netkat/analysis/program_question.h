// What `run`, `check` or `compare` asks of a program file, for each combination of the values of some
// constants.
#pragma once

#include "common/formula/rational_function.h"
#include "common/netkat/analysis/outputs.h"
#include "common/netkat/analysis/program_file.h"
#include "common/netkat/analysis/relation.h"

typedef enum { ASKS_OUTPUTS, ASKS_CHECKS, ASKS_RELATION } ProgramQuery;

typedef struct {
  char *name;
  Texts values; // one, unless the constant is swept
  bool is_swept;
} ConstantValues;

// It owns its lists, and borrows the rest. A text that is not given is NULL.
typedef struct {
  ProgramQuery query;
  const char *path, *source;
  const IncludedFiles *files; // NULL reads them from the disk
  const char *programs[2];    // --program, or the two sides
  const char *given, *symbol;
  Texts packet, kept, ignored;
  VECTOR(ConstantValues) constants;
  Precision precision;
  bool is_baseline;
} ProgramQuestion;

size_t count_combinations_of_constants(const ProgramQuestion *question);

// The last constant varies fastest. The caller frees the items, which borrow from the question.
Settings settings_of(const ProgramQuestion *question, size_t combination);

void program_question_release(ProgramQuestion *question);

typedef struct {
  Check claim; // for `compare`, it has only the ignored fields
  Verdict verdict;
} DecidedCheck;

// Zeroed, it is empty.
typedef struct {
  Fields *fields; // its own copy of the names
  Distribution distribution;
  RationalFunction drop;
  VECTOR(DecidedCheck) checks;
  Texts warnings;
  Arena arena;
} ProgramAnswer;

// `file` starts zeroed, and the caller releases it on error too.
bool open_program_file(const ProgramQuestion *question, size_t combination, ProgramFile *file, Error *error);

// For the file that was opened with that combination. The caller releases the answer, on error too.
bool answer_program(const ProgramQuestion *question, size_t combination, ProgramFile *file, Engine *engine,
                    ProgramAnswer *answer, Error *error);

// The same for two programs that are not given as text.
bool decide_relation(const ProgramQuestion *question, const ProgramFile *file, const Program sides[2],
                     Engine *engine, ProgramAnswer *answer, Error *error);

// Reads the packet, --given and --by.
bool read_output_question(const ProgramQuestion *question, ProgramFile *file, OutputQuestion *asked,
                          Error *error);

// Refuses a distribution that is no answer, and otherwise gives the answer its fields.
bool finish_outputs(const ProgramQuestion *question, const ProgramFile *file, ProgramAnswer *answer,
                    Error *error);

void program_answer_release(ProgramAnswer *answer);
