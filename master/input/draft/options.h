// How to read a network. Zeroed options read a file as it stands, for the paper's model.
#pragma once

#include "master/input/sheets/intake.h"

// Which of a file's edges are cables.
typedef enum { EDGES_AS_FILED, EDGES_TWO_WAY, EDGES_ONE_WAY, EDGES_MERGE } EdgeRule;

// What only some commands use. The rest is not read, so a flaw in it troubles nobody.
typedef enum {
  WITH_RISKS = 1,   // switch_fails and srlgs
  WITH_TRAFFIC = 2, // capacities
  WITH_DEMANDS = 4, // the file's own demands
  ONLY_TO_SHOW = 8, // an extra that cannot be read is left out with a warning
  ANY_ROUTE = 16, // the answer does not depend on which path is taken, so a metric that is unused is no flaw
  WITH_GROUPS = 32,    // srlgs, without the rest of WITH_RISKS
  WITH_EXITS = 64,     // BGP compares the costs of the routes to different routers
  AS_CANDIDATES = 128, // the rows have names, prices and actions
} NetworkExtras;

// A flag's text, which is NULL if the flag is absent, and the items between its commas.
typedef struct {
  const char *text;
  char **items;
  size_t count;
} ListOption;

// A value of --set, or the path of --with.
typedef struct {
  const char *text;
  bool is_file;
} AttributeEdit;

// Each text is that of the flag with the same name, or NULL.
typedef struct {
  const char *cost, *length, *fail_from, *cuts_per_1000km, *mttr;
  ListOption ends, columns, hosts, without;
  VECTOR(AttributeEdit) settings; // in the order in which they apply
  const char *candidates;         // a file
  uint32_t nearest_count;         // K of --candidates nearest:K, or 0
  bool has_default_capacity;      // then a cable that is made up gets none of its own
  EdgeRule edges;
  unsigned extras;
  ColumnRules *rules; // may be NULL; like the ledger, it must outlive the network
  Ledger *ledger;
  Interner *pipes;
} NetworkOptions;
