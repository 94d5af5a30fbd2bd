// Routing schemes. A scheme looks at one switch and ranks its links into tiers.
#pragma once

#include "common/routing/distances.h"

typedef struct {
  uint32_t link;
  uint32_t tier;        // lower ones are tried first
  bool sets_detour;     // taking it flags the packet
  bool never_backwards; // not taken by a packet that came in on its port
} Choice;

typedef struct {
  VECTOR(Choice) choices; // by tier, and then by port
  bool clears_detour;
} Tiers;

typedef struct {
  Distances *distances;
  SwitchIndex here;
  bool is_flagged;
} Junction;

typedef struct {
  const char *name;
  void (*add_tiers)(const Junction *junction, Tiers *tiers);
  bool needs_levels, uses_detour;
} Scheme;

// Ends with one that has no name.
extern const Scheme SCHEMES[];

// NULL if there is none.
const Scheme *scheme_named(const char *name);

// Replaces the content of `tiers`.
void find_tiers(const Scheme *scheme, Junction junction, Tiers *tiers);
