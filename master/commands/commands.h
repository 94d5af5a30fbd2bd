// Each command writes its result to the session. It returns false if it has set the session's error.
#pragma once

#include "master/commands/session.h"

bool analyze_command(Session *session);
bool availability_command(Session *session);
bool load_command(Session *session);
bool diff_command(Session *session);
bool tune_command(Session *session);
bool plan_command(Session *session);
bool routes_command(Session *session);
bool resilience_command(Session *session);
bool compare_command(Session *session);
bool check_command(Session *session);
bool run_command(Session *session);
bool model_command(Session *session);
bool compile_command(Session *session);
bool prism_command(Session *session);
bool inspect_command(Session *session);
bool topology_command(Session *session);
