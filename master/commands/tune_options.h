// Reads the flags of `tune`.
#pragma once

#include "master/commands/session.h"
#include "master/output/planning/tune_report.h"

// Fills in the question, and that of `before`.
bool read_tune_question(Session *session, TuneResult *result);
