// A router's database as a network.
#pragma once

#include "master/input/draft/draft.h"

// Fills in the draft's network, as draft_assemble() does, with its IGP and its book of prefixes.
bool assemble_database(Draft *draft, const char *text, DraftEditor *edit);
