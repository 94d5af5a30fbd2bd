// What --stats reports.
#pragma once

#include "master/commands/session.h"

// As the member "stats".
void put_stats(Session *session, Writer *json);

void write_stats(Session *session, FILE *out);
