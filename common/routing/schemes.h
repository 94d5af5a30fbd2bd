// Routing schemes. A scheme looks at one switch and ranks its links into tiers. A packet takes a live link of
// the first tier that has one, in proportion to the weights.
#pragma once

#include "common/routing/routes.h"

typedef struct {
  uint32_t link;
  uint32_t tier;        // counts from 0, with no gaps; a table may list one link in several tiers
  Rational weight;      // in the topology's table; RATIONAL_ONE unless a next-hop table says otherwise
  bool sets_detour;     // taking it flags the packet
  bool never_backwards; // not taken by a packet that came in on its port
} Choice;

typedef struct {
  VECTOR(Choice) choices; // by tier, and then by port
  bool clears_detour;
} Tiers;

// A packet at a switch: all that a scheme may look at.
typedef struct {
  const Routes *routes; // of the intact network
  SwitchIndex here;
  SwitchIndex came_from; // NO_SWITCH at an ingress
  bool is_flagged;
} Junction;

typedef struct Scheme {
  const char *name;
  void (*add_tiers)(const Junction *junction, Tiers *tiers); // NULL if there is a table
  const Protocol *protocol; // of a scheme that just follows one, whose routes can so be recomputed; else NULL
  bool tries_every_link; // at each switch, so a packet gets wherever it can, unless a one-way link traps it
  bool needs_levels;     // only these have choices that are `never_backwards`, all of them best links
  bool uses_detour;      // else `is_flagged` is always false
  bool uses_came_from;   // else it makes no difference
  const struct NextHopTable *table; // NULL but for TABLE_SCHEME
} Scheme;

// The one scheme that is not in SCHEMES: each NextHopTable holds its own.
#define TABLE_SCHEME "table"

#define DEFAULT_SCHEME "ecmp"

// Ends with one that has no name.
extern const Scheme SCHEMES[];

// One of SCHEMES, or NULL.
const Scheme *scheme_named(const char *name);

// "ecmp or spf": those that have a protocol. The caller frees it.
char *name_recomputed_schemes(void);

// Finds the routes that the scheme's tiers start from, as find_intact_routes() does.
void find_scheme_routes(Routes *routes, const RoutingGraph *graph, const Scheme *scheme,
                        SwitchSet destination, uint32_t prefix);

// Replaces the content of `tiers`. It takes time in the switch's degree; `lfa` also searches.
void find_tiers(const Scheme *scheme, Junction junction, Tiers *tiers);

// The tiers of a scheme that has a protocol.
void add_next_hops(const Junction *junction, Tiers *tiers);

// False if a packet that came from this neighbour gets the tiers of one that enters here. Logarithmic time.
bool has_tiers_for_neighbour(const Scheme *scheme, const Routes *routes, SwitchIndex here,
                             SwitchIndex neighbour);

// The port at which a packet is said to arrive over a link. With no hosts, packets enter on port 0, so a
// scheme that asks where they came from needs another name for a link's port 0.
static inline uint32_t arrival_port(const Topology *topology, const Scheme *scheme, const Link *link) {
  const uint32_t beyond_all_ports = 1U << 31;
  return link->to_port || topology->has_hosts || !scheme->uses_came_from ? link->to_port : beyond_all_ports;
}

// Whether a packet that came in on `port` may take the choice.
static inline bool is_open_to(const Topology *topology, const Choice *choice, uint32_t port) {
  return !choice->never_backwards || topology->links.items[choice->link].from_port != port;
}
