// Identifiers that both PRISM and Storm accept.
#pragma once

#include "common/base/interner.h"

#include <stdbool.h>

bool is_legal_name(const char *name);

// Adds a legal name to `taken`: `wish` itself if possible, else one like it. Valid as long as `taken`.
const char *claim_name(Interner *taken, const char *wish);
