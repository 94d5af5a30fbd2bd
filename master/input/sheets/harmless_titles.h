// The columns and attributes that change no answer: names, comments, colours, layout and bookkeeping. Any
// other that is not read gets a warning, so a title that is missing here costs only that.
#pragma once

#include <stdbool.h>

bool is_harmless_title(const char *title);
