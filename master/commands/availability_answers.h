// Has the ranks answer the tasks of a request, with their progress on show.
#pragma once

#include "master/commands/session.h"
#include "master/output/availability/request.h"

// Gives each task the memory that a job may keep.
void limit_job_memory(Session *session, AvailabilityRequest *request);

// The rows of a task that lists its pairs get their verdicts too.
bool answer_tasks(Session *session, AvailabilityRequest *request);
