// The cells that name a switch, in the sheets of exits and of sessions.
#pragma once

#include "master/input/network_input.h"
#include "master/input/sheets/sheet.h"

// In place of a switch that --without names.
#define LEFT_OUT (NO_SWITCH - 1)

// The cell must not be empty.
bool read_switch_cell(Sheet *sheet, size_t column, NetworkInput *network, SwitchIndex *found);

// Does nothing if the count is 0.
void warn_of_left_out_rows(const Sheet *sheet, size_t count);
