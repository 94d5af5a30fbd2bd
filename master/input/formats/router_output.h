// What a router printed is no list of links, though its words may line up like one.
#pragma once

#include "master/input/sheets/rows.h"

// The first line that is a router's prompt or banner, such as "edge1#show version". Its text is NULL if there
// is none.
RowPlace find_router_output(const char *text);
