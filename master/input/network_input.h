// A network while a command reads it, with the flags and sheets that refer to it. Engines see only its
// topology, which is complete by then.
#pragma once

#include "common/network/demands.h"
#include "common/routing/next_hops.h"
#include "master/input/candidate_book.h"
#include "master/input/prefix_book.h"
#include "master/input/sheets/figures.h"
#include "master/input/sheets/intake.h"
#include "master/input/sheets/sheet_text.h"

// Which nodes go by one name.
typedef struct {
  SwitchIndex identifies, labels[2]; // the first two with that label
  uint8_t identifier_kind, label_count;
  bool is_left_out;
} NameUses;

// A link that --down has taken out of the topology.
typedef struct {
  SwitchIndex from, to;
  uint32_t port;
  const char *bundle; // its name, or NULL
} DownLink;

// Which of a demand sheet's columns about customers a command reads. Each step adds to the one before.
typedef enum { READS_NO_CUSTOMERS, READS_BOUNDS, READS_SERVICE_LEVELS } CustomerUse;

typedef struct ExitBook ExitBook;

// It owns what it points to.
typedef struct {
  Topology *topology;
  Rationals *rationals;      // the topology's table, to which reading adds
  RoutingGraph *graph;       // NULL unless the command has made one
  NextHopTable *table;       // NULL without --table
  const char *source;        // the file's or the generator's name, for messages
  Warnings warnings;         // for the command to print
  Intake intake;             // for the sheets that are read with it; it points to `warnings`
  Lifetime default_lifetime; // as --cuts-per-1000km and --mttr give it
  PrefixBook prefixes;
  ExitBook *exits; // NULL without --exits
  CandidateBook candidates;

  SheetFile demands;                 // that the network's own file lists, if the command asks for them
  bool sends_both_ways;              // --both-ways makes every demand bidirectional
  bool needs_volumes, lacks_volumes; // a list of service levels may have none
  CustomerUse customer_use;
  CustomerRows customers;     // every row of the demands, if the sheet has a column that this use reads
  Handles group_fails;        // by group, once --groups has been read
  bool has_filtered_rows;     // --where has left out rows of a link list, and so perhaps some switches
  const char *length_unit;    // of the topology's `lengths`, or NULL
  bool has_lengths;           // --length names them; else a trip is counted in hops
  bool is_length_unit_chosen; // as the largest of several, since the title names none
  bool has_own_ports;         // the file gives ports, so their numbers do not follow the order of its rows
  VECTOR(DownLink) down_links;
  const char *unused_metric; // under ANY_ROUTE, an attribute that looks like what --cost should name; or NULL
  bool has_abtypes;          // some link gives one
  VECTOR(const char *) left_out; // the identifiers and labels of the nodes that --without names

  Interner name_index;        // built by find_switch() once it has been called a few times
  VECTOR(NameUses) name_uses; // by handle in that index
  size_t lookup_count;
  bool has_warned_of_label;
} NetworkInput;

// With an empty topology.
NetworkInput *network_input_new(const char *source);
void network_input_free(NetworkInput *network);

// Returns its target.
uint32_t add_anycast(NetworkInput *network, SwitchSet switches);
