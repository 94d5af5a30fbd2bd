// Turns routers' BGP tables into rows. An external path is a route at the table's router. An internal one
// stands for a route at its next hop's router, unless that router's own table is there too, so it waits until
// all files have been read.
#pragma once

#include "master/input/exits/bgp_json.h"
#include "master/input/exits/route_rows.h"

// What gets one warning for all files.
typedef enum {
  CAVEAT_INVALID,
  CAVEAT_LOCAL,
  CAVEAT_WEIGHT,
  CAVEAT_FOREIGN,
  CAVEAT_LEFT_OUT,
  CAVEAT_SUPERSEDED,
  CAVEAT_SECOND_TABLE,
  CAVEAT_OTHER_DOCUMENT,
  CAVEAT_COUNT
} Caveat;

typedef struct {
  BgpPath path;
  RowSource source;
} InternalPath;

// Start with `rows` set and all else zeroed.
typedef struct {
  RouteRows *rows;
  Interner texts; // an address's note is the switch that some table shows to have it
  Handles dumped; // the switches whose tables have been read
  VECTOR(InternalPath) internal_paths;
  VECTOR(PrefixPath) internal_rows;
  struct {
    size_t count;
    RowSource first;
  } caveats[CAVEAT_COUNT];
} BgpRoutes;

void add_caveat(BgpRoutes *routes, Caveat caveat, size_t count, RowSource source);

// `hostname` is that of the prompt above the table, or "".
bool add_bgp_table(BgpRoutes *routes, const BgpTable *table, const char *file, const char *hostname);

// After the last file: adds the internal paths that count, and gives the warnings.
bool finish_bgp_routes(BgpRoutes *routes);

void bgp_routes_release(BgpRoutes *routes);
