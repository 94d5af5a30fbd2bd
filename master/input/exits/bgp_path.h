// One path of FRR's `show ip bgp json`, put together from its members.
#pragma once

#include "master/input/exits/attributes.h"

typedef enum { PATH_EXTERNAL, PATH_INTERNAL, PATH_LOCAL, PATH_INVALID } PathKind;

// It has only words, so that it can be hashed. Each text is a handle, or NO_HANDLE if the path has none.
typedef struct {
  uint32_t kind;
  uint32_t peer, next_hop, hostname; // texts
  uint32_t is_peer_next_hop;         // the peer has one of the next hop's addresses
  AsPath as_path;
  uint32_t has_local_pref, local_pref, origin, med, weight;
} BgpPath;

typedef struct {
  BgpPath path;
  uint32_t seen; // a bit for each member
  bool is_valid;
  Handles next_hops; // texts
} PathDraft;

void start_path(PathDraft *draft);

// Each takes a scalar member, of the path or of one of its `nexthops`. The caller adds the place to an error.
bool add_path_member(PathDraft *draft, Interner *texts, Slice key, Slice value, Error *error);
void add_next_hop_member(PathDraft *draft, Interner *texts, Slice key, Slice value);

// It is an error if a member is missing.
bool finish_path(PathDraft *draft, Error *error);
