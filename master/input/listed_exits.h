// The external routes that --exits gives, as they are read.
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

static inline void exit_table_release(ExitTable *table) {
  RELEASE(table->exits);
  interner_release(&table->destinations);
  interner_release(&table->route_lists);
  arena_release(&table->texts);
  *table = (ExitTable){0};
}
