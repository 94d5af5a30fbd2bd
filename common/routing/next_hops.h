// A next-hop table: a network's own routes, as its operator lists them.
#pragma once

#include "common/routing/schemes.h"

// One link that a packet may take. A file's row gives one of these for each parallel link.
typedef struct {
  SwitchIndex destination;  // NO_SWITCH: any for which the switch has no rows
  SwitchIndex arrives_from; // NO_SWITCH: any neighbour for which it has no rows, and its own ingresses
  uint32_t tier;
  uint32_t link;
  Rational weight; // in the topology's table; 0 only keeps the place of a link that is gone
} NextHop;

enum { MOST_NEXT_HOPS = 50000000 };

typedef VECTOR(NextHop) NextHops;

typedef struct NextHopTable {
  Scheme scheme; // named `table`
  // Those of switch s are [first[s], first[s+1]), sorted by the members of a NextHop, in their order.
  NextHops hops;
  uint32_t *first;
} NextHopTable;

// Takes the hops, in any order. Those that differ only in weight are added up in `weights`, the topology's
// table, which may be NULL if there are none such.
NextHopTable *next_hop_table_new(const Topology *topology, NextHops *hops, Rationals *weights);
void next_hop_table_free(NextHopTable *table);

// One of SCHEMES, or that of the table, which may be NULL; or NULL.
const Scheme *scheme_or_table(const char *name, const NextHopTable *table);

// The table's part of find_tiers().
void add_table_tiers(const NextHopTable *table, const Junction *junction, Tiers *tiers);
