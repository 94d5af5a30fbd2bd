// Names as cells of CSV that stay text in a spreadsheet, and that a sheet reads back as the same.
#pragma once

#include "master/input/network_input.h"

void write_name_cell(const char *name, FILE *out);

// A cell for each switch, in the arena. NULL if some switch has no name that would read back.
const char **switch_cells(NetworkInput *network, Arena *arena, Error *error);
