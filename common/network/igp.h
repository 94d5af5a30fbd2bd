// What the routers' database says besides the links: the areas, and who announces the prefixes that are asked
// about. All records are words, and know a link by its switch and port, so they hold for a Variant too.
#pragma once

#include "common/network/prefix.h"
#include "common/network/topology.h"

typedef enum { IGP_OSPF, IGP_ISIS } IgpProtocol;

// OSPF's area 0, or IS-IS's level 2. It exists even if it has no router. The other areas follow by their IDs.
// In IS-IS they are the parts of level 1.
enum { BACKBONE = 0 };

typedef enum {
  HAS_OWN_PREFIX = 1,    // it announces a prefix there that is no link's, so it stays in the area
  IS_ATTACHED = 2,       // IS-IS: it offers level 1 a way out
  HOLDS_ALL_BACK = 4,    // it announces there none of the summaries that it could
  REFUSES_EXTERNALS = 8, // the area is a stub
} MemberFlags;

typedef struct {
  SwitchIndex at;
  uint32_t area, flags;
} AreaMember;

// A port of the cabling. In IS-IS it may be in both levels.
typedef struct {
  SwitchIndex at;
  uint32_t port, area;
  Rational metric; // NO_RATIONAL for its link's cost; 0 if it sends nothing in this area
} Interface;

typedef enum {
  ANNOUNCES_OWN,
  ANNOUNCES_FIXED_SUMMARY, // one that the database does not explain, so that it is the same in each scenario
  HOLDS_BACK,              // a summary that the router could announce, and does not
  ANNOUNCES_EXTERNAL_1,
  ANNOUNCES_EXTERNAL_2,
} AnnouncementKind;

typedef struct {
  uint32_t kind;
  uint32_t area;      // for an external, the match that leads to its ASBR
  SwitchIndex router; // NO_SWITCH for an ASBR that is not in the database
  uint32_t metric;
  uint32_t port; // of a link's own subnet, which goes with that link; else NO_HANDLE
} Announcement;

// All that routing needs to know of a prefix. Prefixes that are announced alike share one.
typedef struct {
  uint32_t first, count; // its announcements, by kind and then by area and router
  uint32_t shorter;      // the match of the longest prefix that holds this one, or NO_HANDLE
  uint32_t is_asbr;      // it leads to the router that announces some externals, and to no prefix
} Match;

// A prefix that traffic goes to.
typedef struct {
  Prefix prefix;
  uint32_t match; // NO_HANDLE for a set of switches
} PrefixTarget;

struct Igp {
  IgpProtocol protocol;
  uint32_t area_count;
  bool has_backbone, has_attached; // some router is in it; some router IS_ATTACHED
  VECTOR(AreaMember) members;      // by switch, and then by area
  VECTOR(Interface) interfaces;    // by switch, port and area
  VECTOR(Announcement) announcements;
  VECTOR(Match) matches;        // each refers only to earlier ones
  Handles loopbacks;            // by switch: the match of its router ID, or NO_HANDLE; may end early
  uint32_t default_match;       // of 0.0.0.0/0, or NO_HANDLE
  VECTOR(PrefixTarget) targets; // by anycast of the topology, which has those that deliver it
};

typedef struct {
  const Announcement *items;
  size_t count;
} Announcements;

static inline Announcements announcements_of(const Igp *igp, uint32_t match) {
  return (Announcements){igp->announcements.items + igp->matches.items[match].first,
                         igp->matches.items[match].count};
}

static inline bool is_external(const Announcement *announcement) {
  return announcement->kind >= ANNOUNCES_EXTERNAL_1;
}

// Whether all routers are in one area.
static inline bool is_flat(const Igp *igp) { return igp->area_count - !igp->has_backbone <= 1; }

// Where the interfaces of this port start, if it has any.
size_t first_interface_at(const Igp *igp, SwitchIndex at, uint32_t port);

static inline bool is_interface_at(const Igp *igp, size_t index, SwitchIndex at, uint32_t port) {
  return index < igp->interfaces.count && igp->interfaces.items[index].at == at &&
         igp->interfaces.items[index].port == port;
}

// Those that a new cable between two routers would be in: in OSPF the first area that both are in, and in
// IS-IS each. The caller releases them.
Handles areas_for_new_cable(const Igp *igp, SwitchIndex a, SwitchIndex b);

// These are the orders of the lists, for qsort.
int order_area_members(const void *a, const void *b);
int order_interfaces(const void *a, const void *b);
int order_announcements(const void *a, const void *b);

// Whether it keeps the promises of this file, as part of that cabling.
bool is_sound_igp(const Igp *igp, const Topology *cabling);

void igp_free(Igp *igp);
