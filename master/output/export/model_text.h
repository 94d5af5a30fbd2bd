#pragma once

#include "common/netkat/lang/program.h"
#include "common/netkat/model/model.h"

// As a .pnk file.
void write_model(const Programs *programs, const Topology *topology, const ModelParameters *parameters,
                 const Model *model, FILE *out);
