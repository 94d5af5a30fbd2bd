// The candidates of `plan`, while the network is read. Later changes renumber links and groups, so an edit
// names its link by switch and port until the end.
#pragma once

#include "common/network/variant.h"

typedef struct {
  const char *name, *origin; // the second is its file and line, for messages
  Rational price;
  bool is_down; // --down has taken out a group that it is in
} ListedCandidate;

// One direction of a candidate. It is read as a link of the network, so that its values mean what they would
// there, and is then taken out again.
typedef struct {
  uint32_t candidate;
  SwitchIndex from;
  uint32_t port;          // of that link
  uint32_t upgraded_port; // of the link that it is a changed copy of; NO_HANDLE for a new cable
  bool sets_groups;
  // Once it is taken out.
  Link link;
  Rational length, capacity;
  uint32_t bundle;
} CandidateLink;

// Zeroed, it is empty.
typedef struct {
  VECTOR(ListedCandidate) candidates;
  VECTOR(CandidateLink) links; // by candidate; a new cable has two
  SrlgMembers groups;          // of those links
} CandidateBook;
