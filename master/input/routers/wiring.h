// The cables of a database: what both ends announce, with the two levels of one IS-IS link joined.
#pragma once

#include "common/base/memo.h"
#include "master/input/lsdb/lsdb.h"

// One router's end of a cable.
typedef struct {
  uint32_t router, port;
  const LsdbAdjacency
      *adjacencies[2]; // the second is that of level 1, where the first is of level 2; or NULL
} WiredEnd;

#define FOR_EACH_ADJACENCY(adjacency, end)                                                                   \
  for (const LsdbAdjacency *const *(adjacency) = (end)->adjacencies;                                         \
       (adjacency) < (end)->adjacencies + 2 && *(adjacency); (adjacency)++)

typedef struct {
  WiredEnd ends[2]; // the lower router first; an attachment has only a port at its second
  uint32_t lan;     // NO_HANDLE unless it is an attachment
  Prefix subnet;    // of length 0 if none is known
} WiredCable;

typedef struct {
  const LsdbLan *lsa;
  Prefix subnet;
  uint32_t port_count;
} WiredLan;

// It borrows the database.
typedef struct {
  const Lsdb *lsdb;
  VECTOR(WiredCable) cables;
  VECTOR(WiredLan) lans;
  Handles cable_of;          // by adjacency; NO_HANDLE if the other end does not announce it
  uint32_t *first_presences; // by router, most of which have no other
  Memo other_presences;      // by router and area
  Memo subnet_ports;         // by router, address and length: the port whose link has that subnet
} Wiring;

Wiring wiring_of(const Lsdb *lsdb);
void wiring_release(Wiring *wiring);

// NO_HANDLE if the router has no LSA in that area.
static inline uint32_t find_presence(const Wiring *wiring, uint32_t router, uint32_t area) {
  uint32_t first = wiring->first_presences[router];
  return first == NO_HANDLE || wiring->lsdb->presences.items[first].area == area
             ? first
             : memo_find(&wiring->other_presences, (MemoKey){router, area, 0});
}

// NO_HANDLE unless the prefix is that of one of the router's links.
static inline uint32_t port_of_subnet(const Wiring *wiring, uint32_t router, Prefix prefix) {
  return memo_find(&wiring->subnet_ports, (MemoKey){router, prefix.address, prefix.length});
}

static inline const LsdbPresence *presence_of(const Wiring *wiring, const LsdbAdjacency *adjacency) {
  return &wiring->lsdb->presences.items[adjacency->presence];
}

// The one whose metric the link gets: that of level 2, unless only level 1 uses it. NULL if none does.
static inline const LsdbAdjacency *leading_adjacency(const WiredEnd *end) {
  const LsdbAdjacency *other = end->adjacencies[1];
  return !end->adjacencies[0]->is_unusable ? end->adjacencies[0]
         : other && !other->is_unusable    ? other
                                           : NULL;
}

static inline size_t count_router_ends(const WiredCable *cable) { return cable->lan == NO_HANDLE ? 2 : 1; }

// Its hostname, or else its identifier.
static inline const char *router_name(const Lsdb *lsdb, uint32_t router) {
  const LsdbRouter *named = &lsdb->routers.items[router];
  return named->hostname ? named->hostname : named->id;
}
