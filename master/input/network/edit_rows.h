// A link list whose rows name cables of the network, as those of --with and --candidates do.
#pragma once

#include "master/input/network/edits.h"
#include "master/input/network/risk_lookup.h"
#include "master/input/workbook/sheet_file.h"

// Reads it into the edits' draft. The caller releases the file, on error too.
bool read_edit_sheet(Edits *edits, const char *path, SheetFile *file);

// Makes it the row at hand, and the origin of what it sets.
void enter_row(Edits *edits, uint32_t row);

// "" if the row has nothing there.
const char *cell_of(const Edits *edits, Role role);

// Side 0 is its source. `at` is NO_SWITCH if it names no switch.
CableEnd end_of_row(const Edits *edits, int side);

// The links that the row names, from its source to its target or the other way. Returns the switch at which
// they should end.
SwitchIndex list_links_of_row(Edits *edits, bool is_way_back, Handles *links);

// Applies the row to one of those.
bool edit_link_of_row(Edits *edits, LinkIndex link, SwitchIndex end, bool is_way_back);

// For a row that names no cable. Returns false.
bool refuse_row(Edits *edits);
