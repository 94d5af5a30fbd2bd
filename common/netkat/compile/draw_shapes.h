// Draws that differ only in their probabilities have one *shape*. Its kernel is compiled once, with symbols
// for the probabilities, and a circuit then gives the weights for each draw.
#pragma once

#include "common/netkat/compile/context.h"

typedef struct DrawShapes DrawShapes;
void draw_shapes_free(DrawShapes *shapes);

typedef Fdd KernelCompiler(Compiler *compiler, const Draw *draw, const FieldSet *needed);

// What `compile_kernel` gives, but for rounding. Whether it goes by the shape depends on the draw alone, so
// the result is the same whatever the rank has compiled before.
Fdd kernel_by_shape(Compiler *compiler, const Draw *draw, const FieldSet *needed,
                    KernelCompiler *compile_kernel);
