// What an attribute may be for, going by its name. `Fail` must not be passed over in silence, so names match
// in any letter case and spacing.
#pragma once

#include "master/input/draft/draft.h"
#include "master/input/sheets/figures.h"

typedef enum {
  ROLE_FIGURE, // one for each Figure
  ROLE_COST = FIGURE_COUNT,
  ROLE_LENGTH,
  ROLE_CAPACITY,
  ROLE_ABTYPE,
  ROLE_SOURCE_PORT,
  ROLE_TARGET_PORT,
  ROLE_SOURCE_PORT_NAME,
  ROLE_TARGET_PORT_NAME,
  ROLE_SRLG,
  ROLE_LABEL,
  ROLE_NAME,
  ROLE_LEVEL,
  ROLE_TYPE,
  ROLE_DIRECTION,
  ROLE_DIRECTED,
  ROLE_ARROWHEAD,
  ROLE_STATUS,
  ROLE_BIDIRECTIONAL,
  ROLE_ENABLED,
  ROLE_MULTIPLICITY,
  ROLE_UNIT, // of another attribute, as NetBox's `length_unit`
  ROLE_SOURCE_SLOT,
  ROLE_TARGET_SLOT,
  ROLE_SOURCE_SITE,
  ROLE_TARGET_SITE,
  ROLE_TERMINATION, // NetBox's kind of port
  ROLE_SPEED,       // looks like a capacity
  ROLE_SUSPECT,     // looks like a failure figure
  ROLE_COUNT
} Role;

// Of the attributes that could take a role, the one of lowest rank does. 0 where it cannot.
typedef struct {
  uint8_t of[ROLE_COUNT];
} RoleRanks;

RoleRanks rank_roles(const char *name, Owner owner, const NetworkOptions *options);
ValueKind kind_of_values(const RoleRanks *ranks);
bool is_only_suspect(const RoleRanks *ranks);

// Whether it could take a role in this range.
bool has_role_between(const RoleRanks *ranks, Role first, Role last);

typedef const DraftAttribute *Cast[OWNER_COUNT][ROLE_COUNT];

// Gives each role its attribute, or NULL. It is an error if two could be meant, or a flag names none.
bool cast_roles(Draft *draft, Cast cast);
