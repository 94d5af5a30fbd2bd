// Twins are switches that no packet can tell apart: they have the same diagram, and slot by slot their links
// lead to twins, which treat the two arrivals alike. So they can share their states in the chain. In a
// FatTree whose links fail alike, the switches of most pods are twins of those of another.
#pragma once

#include "common/netkat/model/switch_compiler.h"

// By switch, the first of its twins; the caller frees them. NULL if there are few, or they are slow to find.
// Every switch must have its diagram, and the scheme must look at arrivals.
SwitchIndex *find_twins(const SwitchCompiler *compiler);
