// How to read a network. Zeroed options read a file as it stands, for the paper's model.
#pragma once

// Which of a file's edges are cables.
typedef enum { EDGES_AS_FILED, EDGES_TWO_WAY, EDGES_ONE_WAY, EDGES_MERGE } EdgeRule;

// What only some commands use. The rest is not read, so a flaw in it troubles nobody.
typedef enum {
  WITH_RISKS = 1,   // switch_fails and srlgs
  WITH_TRAFFIC = 2, // capacities
  WITH_DEMANDS = 4, // the file's own demands
} NetworkExtras;

// Each text is that of the flag with the same name, or NULL.
typedef struct {
  const char *cost, *length, *fail_from, *ends, *columns, *hosts, *without;
  EdgeRule edges;
  unsigned extras;
} NetworkOptions;
