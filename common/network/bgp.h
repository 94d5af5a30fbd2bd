// How traffic leaves the network: the external routes of its destinations, and the iBGP sessions.
//
// An exit is one of the last nodes of the cabling, like a LAN that only one router is on and that sends
// nothing back. So its link fails, carries load and is taken down as any cable is, and is no hop.
#pragma once

#include "common/network/lans.h"

typedef uint32_t ExitIndex;
#define NO_EXIT NO_HANDLE

// Above the ports that files give, also those of cables that have been left out, and those of new cables.
enum { LOWEST_EXIT_PORT = 1 << 30 };

// It keeps only what tells it from the other routes of its class.
typedef struct {
  ExitIndex exit;
  SwitchIndex at;
  uint32_t rank; // by local_pref, as_path_length and origin; 0 is best
  // Routes of one rank and one neighbouring AS share a number if their MEDs differ. Else NO_HANDLE.
  uint32_t med_group, med;
} ExitRoute;

typedef struct {
  const ExitRoute *items;
  size_t count;
} ExitRoutes;

typedef struct {
  SwitchIndex reflector, client;
} Reflection;

struct Bgp {
  uint32_t exit_count;
  bool uses_tunnels;
  Handles turns;                  // by switch: its place in the order of router IDs; may end early
  VECTOR(Reflection) reflections; // by client, and then by reflector
  VECTOR(ExitRoute) routes;       // class after class, each in the order of its rows
  Handles first_route;            // by class, and then their number
  Handles classes;                // by anycast: its class, or NO_HANDLE; may end early
  VECTOR(const char *) names;     // the same for the destinations' names, which only the master has
};

static inline ExitRoutes routes_of_class(const Bgp *bgp, uint32_t class) {
  const uint32_t *first = bgp->first_route.items + class;
  return (ExitRoutes){bgp->routes.items + first[0], first[1] - first[0]};
}

// A switch that is not in the routers' database comes after those that are.
static inline uint32_t turn_of(const Bgp *bgp, SwitchIndex at) {
  return at < bgp->turns.count ? bgp->turns.items[at] : at;
}

static inline uint32_t count_exits(const Topology *topology) {
  return topology->bgp ? topology->bgp->exit_count : 0;
}

static inline SwitchIndex node_of_exit(const Topology *cabling, ExitIndex exit) {
  return (SwitchIndex)cabling->switches.count - count_exits(cabling) + exit;
}

static inline bool is_exit_node(const Topology *cabling, SwitchIndex node) {
  return node >= node_of_exit(cabling, 0);
}

// NO_EXIT for a link of the cabling that stays inside.
static inline ExitIndex exit_of_link(const Topology *cabling, LinkIndex link) {
  SwitchIndex to = cabling->links.items[link].to;
  return is_exit_node(cabling, to) ? to - node_of_exit(cabling, 0) : NO_EXIT;
}

// An exit's label is this and its name.
#define EXIT_KEYWORD "exit "

static inline const char *exit_name(const Topology *cabling, ExitIndex exit) {
  return cabling->switches.items[node_of_exit(cabling, exit)].label + strlen(EXIT_KEYWORD);
}

// NO_LINK if it has been taken down.
LinkIndex link_of_route(const Topology *cabling, const ExitRoute *route);

// By exit: its links. Several routers may share one, whose first link then stands for all.
IndexLists links_of_exits(const Topology *cabling);

int order_reflections(const void *a, const void *b);

// Whether it keeps the promises of this file, as part of that cabling.
bool is_sound_bgp(const Bgp *bgp, const Topology *cabling);

void bgp_free(Bgp *bgp);
