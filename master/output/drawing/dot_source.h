// What a drawing shows, as DOT text that is not yet laid out.
#pragma once

#include "master/output/drawing/drawing.h"

void write_dot_source(const Drawing *drawing, FILE *out);
