// --with: a link list whose rows set attributes of the cables with those ends.
#pragma once

#include "master/input/network/edits.h"

bool apply_settings_sheet(Edits *edits, const char *path);
