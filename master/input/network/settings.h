// --set and --with. Each is read as a small draft of its own, whose values then replace those of the
// network's draft, so a setting means just what the same edit to the file would.
#pragma once

#include "master/input/draft/draft.h"

// A DraftEditor. It passes over the settings of groups and exits, whose figures are in no draft.
bool apply_settings(Assembly *assembly);

// 'Bern -- Basel metric=20' has the subject "Bern -- Basel", the attribute "metric" and the value "20".
typedef struct {
  char *subject; // the caller frees it; the other two point into the same block
  const char *attribute, *value;
} Assignment;

bool split_assignment(const char *text, Assignment *assignment, Error *error);
