// Values that GML, GraphML and JSON write for a double or a Boolean.
#pragma once

#include "master/input/formats/attributes.h"

enum { DOUBLE_TEXT_SIZE = 32 };

// A decimal that has the value meant by a double's text: 0.10000000000000001 means 0.1. It is empty for NaN,
// which writers put for a missing value, and is the text itself if that is no double. The result may lie in
// `spelt`.
Slice respell_double(Slice text, char spelt[DOUBLE_TEXT_SIZE]);

// `true`, `false`, `1` or `0`. Returns false for any other text.
bool read_truth(Slice text, bool *truth);
