// Reads the flags of `plan`.
#pragma once

#include "master/commands/session.h"
#include "master/output/planning/plan_report.h"

// Fills in the question, and that of `before` or `availability`, which it points to.
bool read_plan_question(Session *session, PlanResult *result);
