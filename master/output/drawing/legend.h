// The title and the row of colours under a drawing.
#pragma once

#include "master/output/drawing/drawing.h"
#include "master/output/drawing/shades.h"

// A drawing, and the scales that its values call for.
typedef struct {
  const Drawing *drawing;
  LossScale losses;
  LinkScale links;
} ScaledDrawing;

bool is_drawn_destination(const Drawing *drawing, SwitchIndex s);

// As the graph's `label`.
void write_legend(const ScaledDrawing *scaled, FILE *out);
