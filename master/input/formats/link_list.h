#pragma once

#include "master/input/draft/draft.h"

// A table with one edge in each row. `text` is decoded, and ends with a NUL.
bool read_link_list(Draft *draft, const char *text);
bool read_link_sheet(Draft *draft, const SheetText *text);
