// Finds the known name nearest to a misspelt one: offer every candidate, then ask for the hint.
#pragma once

#include "common/base/error.h"

#include <stddef.h>

enum { MOST_LISTED_NAMES = 12 };

typedef struct {
  const char *wanted; // the only member to set
  const char *nearest;
  size_t distance, offered;
  const char *listed[MOST_LISTED_NAMES];
} Suggestion;

// The name must outlive the suggestion.
void suggestion_offer(Suggestion *suggestion, const char *name);

// Words to append to "unknown X 'wanted'": the valid names if they are few, else the nearest, and
// nothing if none was offered. The caller frees them.
char *suggestion_hint(const Suggestion *suggestion);

// Sets the error "unknown KIND 'wanted'", with the hint. Returns false.
bool unknown_name(Error *error, const char *kind, const Suggestion *suggestion);
