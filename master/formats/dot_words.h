#pragma once

#include "master/network/draft.h"

// Graphviz splits a bare word that it cannot read whole: `sw-1` becomes two nodes, and so does
// `10.0.0.1`. This refuses such words, and strings and comments that are endless or too long.
bool check_dot_words(Draft *draft, const char *text);
