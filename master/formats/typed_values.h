// Values that GML and GraphML write for a double or a Boolean.
#pragma once

#include <stdbool.h>

enum { DOUBLE_TEXT_SIZE = 32 };

// The shortest decimal of the double that `text` spells: 0.10000000000000001 means 0.1. It is empty for
// NaN, which writers put for a missing value. Returns false if the text is no double.
bool respell_double(const char *text, char spelt[DOUBLE_TEXT_SIZE]);

// `true`, `false`, `1` or `0`. Returns false for any other text.
bool read_truth(const char *text, bool *truth);
