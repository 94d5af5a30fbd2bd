// Cuts a failing program down, so that a person can read it.
#pragma once

#include "common/netkat/lang/program.h"

typedef bool Fails(Programs *programs, Program program, void *context);

// `program` fails, and so does the result.
Program shrink(Programs *programs, Program program, Fails *fails, void *context);

// Replaces `old` wherever it occurs. A predicate must be replaced by a predicate.
Program replace_part(Programs *programs, Program program, Program old, Program replacement);

// Appends each distinct part once, parents first.
void list_parts(const Programs *programs, Program program, Handles *parts);
