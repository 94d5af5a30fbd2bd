#pragma once

#include "master/network/draft.h"

// Warns, once for each kind, of what is valid but may not be what the file's author meant.
// Comes after self-loops are dropped, and before ports are numbered.
void warn_of_oddities(Draft *draft);
