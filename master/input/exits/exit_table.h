// The external routes that --exits gives, from sheets or from FRR's `show ip bgp json`, and the sessions that
// --sessions gives.
#pragma once

#include "master/input/network_input.h"

// An external link. The rows that name it agree on its figures, or leave them blank.
typedef struct {
  const char *name;
  Rational fail;     // NO_RATIONAL if no row gives one
  Quantity capacity; // likewise; all have a unit, or none
  const char *srlg;  // as the cell has it, or NULL
  const char *file;  // of its first row
  uint32_t line;
} ListedExit;

typedef enum { ORIGIN_IGP, ORIGIN_EGP, ORIGIN_INCOMPLETE } Origin;

// A row without its destination. It has only words, so that it can be hashed.
typedef struct {
  uint32_t exit;
  SwitchIndex at; // rows of one exit may have several
  uint32_t local_pref, as_path_length, origin, med;
  uint32_t neighbor_as; // equal texts have equal numbers
} ListedRoute;

// Zeroed, it is empty.
typedef struct {
  VECTOR(ListedExit) exits;
  // Each is a name, or an IPv4 prefix as prefix_text() spells it. Its note is its list of routes.
  Interner destinations;
  Interner route_lists; // the distinct ones; each is an array of ListedRoute in the order of the rows
  size_t row_count;
  Arena texts;
} ExitTable;

typedef struct {
  const ListedRoute *items;
  size_t count;
} ListedRoutes;

static inline ListedRoutes listed_routes(const ExitTable *table, uint32_t list) {
  return (ListedRoutes){interned_bytes(&table->route_lists, list),
                        interned_size(&table->route_lists, list) / sizeof(ListedRoute)};
}

// Reads all files of --exits, in their order. Rows of a switch that --without names are left out, with a
// warning. The caller releases the table, on error too.
bool read_exit_table(const char *const *paths, size_t count, const char *fail_from, NetworkInput *network,
                     ExitTable *table, Error *error);
void exit_table_release(ExitTable *table);

// Appends each distinct session as its reflector and then its client. No switch is its own client, directly
// or through others.
bool read_sessions(const char *path, NetworkInput *network, Handles *sessions, Error *error);
