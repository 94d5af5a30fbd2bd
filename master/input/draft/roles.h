// What an attribute may be for, going by its name. `Fail` must not be passed over in silence, so names match
// in any letter case and spacing.
#pragma once

#include "master/input/draft/draft.h"
#include "master/input/sheets/figures.h"

// The order matters: up to ROLE_TARGET_PORT they are numbers, and from ROLE_STATUS on they only give
// warnings.
typedef enum {
  ROLE_FIGURE, // one for each Figure
  ROLE_COST = FIGURE_COUNT,
  ROLE_LENGTH,
  ROLE_CAPACITY,
  ROLE_REVERSE_COST, // these three are for the way from the target to the source
  ROLE_REVERSE_LENGTH,
  ROLE_REVERSE_CAPACITY,
  ROLE_DISTANCE, // for a rate of failure per length
  ROLE_MIN_LINKS,
  ROLE_PRICE, // of a candidate
  ROLE_ABTYPE,
  ROLE_SOURCE_PORT,
  ROLE_TARGET_PORT,
  ROLE_SOURCE_PORT_NAME,
  ROLE_TARGET_PORT_NAME,
  ROLE_SRLG,
  ROLE_LABEL,
  ROLE_NAME,
  ROLE_ACTION, // of a candidate
  ROLE_LEVEL,
  ROLE_OVERLOAD,
  ROLE_PSEUDONODE,
  ROLE_TYPE,
  ROLE_DIRECTION,
  ROLE_DIRECTED,
  ROLE_ARROWHEAD,
  ROLE_BIDIRECTIONAL,
  ROLE_MULTIPLICITY,
  ROLE_UNIT, // of another attribute, as NetBox's `length_unit`
  ROLE_SOURCE_SLOT,
  ROLE_TARGET_SLOT,
  ROLE_SOURCE_SITE,
  ROLE_TARGET_SITE,
  ROLE_CABLE_ID,
  ROLE_BUNDLE,
  ROLE_LATITUDE, // of a node, or of an edge's source
  ROLE_LONGITUDE,
  ROLE_TARGET_LATITUDE,
  ROLE_TARGET_LONGITUDE,
  ROLE_POSITION, // longitude and latitude as one list
  ROLE_FILTER,   // --where names it
  ROLE_STATUS,
  ROLE_KIND,    // of cable or port, which may be one for power
  ROLE_SPEED,   // looks like a capacity
  ROLE_SUSPECT, // looks like a failure figure
  ROLE_METRIC,  // looks like what --cost should name; only a sample is kept
  ROLE_COUNT
} Role;

enum { REVERSIBLE_ROLES = ROLE_REVERSE_COST - ROLE_COST };

// Of the attributes that could take a role, the one of lowest rank does. 0 where it cannot.
typedef struct {
  uint8_t of[ROLE_COUNT];
} RoleRanks;

RoleRanks rank_roles(const char *name, Owner owner, const Draft *draft);
ValueKind kind_of_values(const RoleRanks *ranks);
bool is_only_advisory(const RoleRanks *ranks);

bool is_bundle_title(const char *name);

// What another command or flag would read under this name, or NULL.
const char *use_elsewhere(const char *name, Owner owner);

// Whether it could take a role in this range.
bool has_role_between(const RoleRanks *ranks, Role first, Role last);

typedef const DraftAttribute *Cast[OWNER_COUNT][ROLE_COUNT];

// Gives each role its attribute, or NULL. It is an error if two could be meant, or a flag names none.
bool cast_roles(Draft *draft, Cast cast);
