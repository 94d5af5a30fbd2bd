// --candidates FILE: a link list whose rows are new cables and upgrades.
#pragma once

#include "master/input/draft/assembly.h"

bool read_candidate_sheet(Assembly *assembly, const char *path);
