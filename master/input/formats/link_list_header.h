// The header of a link list: where it stands, or that there is none, and which columns are the ends.
#pragma once

#include "master/input/draft/draft.h"
#include "master/input/sheets/sheet.h"

// Opens the sheet, with the source's and the target's columns as the two that are `needed`.
bool open_link_list(Sheet *sheet, Draft *draft, const SheetText *text);
