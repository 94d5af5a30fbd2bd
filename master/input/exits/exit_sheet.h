// A sheet with a row for each external route.
#pragma once

#include "master/input/exits/route_rows.h"
#include "master/input/sheets/sheet.h"

extern const SheetLayout EXITS_LAYOUT;

// `fail_from` is the flag's text, or NULL.
bool read_exit_sheet(const SheetText *text, const char *fail_from, RouteRows *rows);
