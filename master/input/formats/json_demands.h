// A node-link file's `graph.demands`: {"a": {"b": 40}}, as TopoHub has them, or an array of
// {"source": "a", "target": "b", "volume": 40}. A part that is missing is left blank, for the draft to refuse
// if a command needs the demands.
#pragma once

#include "master/input/formats/json_tree.h"

void read_json_demands(Draft *draft, JsonTree *tree, const JsonValue *demands);
