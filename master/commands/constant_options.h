// Reads --const and --sweep.
#pragma once

#include "common/netkat/analysis/program_question.h"
#include "master/commands/arguments.h"

enum { MOST_COMBINATIONS = 100000 };

// Into the question's constants, in the order in which they are given.
bool read_constants(const Arguments *arguments, ProgramQuestion *question, Error *error);
