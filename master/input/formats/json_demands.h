// Demands in JSON become the text of a sheet, and are then read as any list is. They are an array of objects,
// such as {"source": "a", "target": "b", "volume": 40}, or of rows, or {"a": {"b": 40}}, as TopoHub has them.
#pragma once

#include "master/input/formats/json_tree.h"

// Release `sheet` whatever these return.
bool json_demands_as_sheet(JsonTree *tree, const JsonValue *demands, const char *file, const Intake *intake,
                           SheetFile *sheet, Error *error);

// Replaces a file's JSON with its demands: the whole of it, its `demands`, or its `graph.demands`.
bool convert_json_demands(SheetFile *sheet, const Intake *intake, Error *error);
