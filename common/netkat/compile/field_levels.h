// The order of the fields in diagrams.
#pragma once

#include "common/netkat/lang/program.h"

// A level for each field, as diagrams_new() takes them. The caller frees them.
uint32_t *choose_field_levels(const Programs *programs);
