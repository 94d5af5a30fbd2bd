// A DOT label as Graphviz would show it, on one line: `R&amp;D\n\N` on the node `a` is `R&D a`.
#pragma once

#include "master/input/formats/dot_scanner.h"

// The result may lie in `scratch`.
Slice plain_dot_label(DotId label, const char *node_name, Bytes *scratch);
