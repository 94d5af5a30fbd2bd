// What a router printed is no list of links, though its words may line up like one.
#pragma once

#include "master/input/sheets/rows.h"

// The first line that is a router's prompt or banner, such as "edge1#show version". Its text is NULL if there
// is none.
RowPlace find_router_output(const char *text);

// The same test of one line, which has no indentation, and ends with a newline or a NUL.
bool is_prompt_or_banner(const char *line);

// What follows "edge1#" or "ops@mx1>", be it a command or not. NULL if the line starts otherwise.
const char *after_prompt(const char *line);
