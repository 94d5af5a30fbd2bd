// Gathers the rows of all files, in any order, and then groups them by destination. A full table has millions
// of rows and few distinct routes, so a row is only two handles.
#pragma once

#include "master/input/exits/exit_table.h"

// The file's name lies in the table's `texts`.
typedef struct {
  const char *file;
  uint32_t line;
} RowSource;

typedef struct {
  uint32_t destination, route;
} RouteRow;

// The rows that first gave an exit's figures.
typedef struct {
  RowSource fail, capacity, srlg;
} FigureSources;

// Start with the first three members set and all else zeroed.
typedef struct {
  ExitTable *table;
  NetworkInput *network;
  Error *error;
  Interner exit_names, neighbors, routes;
  VECTOR(FigureSources) figure_sources; // by exit
  RowSource first_capacity;             // zeroed until a row has one
  Dimension capacity_dimension;
  VECTOR(RouteRow) list;
} RouteRows;

// A copy that lasts as long as the table.
const char *keep_text(RouteRows *rows, const char *text);

// Each of these gives a handle, which is the same for the same thing. The first gives NO_HANDLE on error.
uint32_t add_destination(RouteRows *rows, const char *name, RowSource source);
uint32_t add_exit(RouteRows *rows, const char *name, RowSource source);
uint32_t add_neighbor(RouteRows *rows, const char *name);
uint32_t add_neighbor_as(RouteRows *rows, uint32_t number);
uint32_t add_route(RouteRows *rows, ListedRoute route);

// `given` is what one row says of the exit, and has that row's file and line.
bool add_exit_figures(RouteRows *rows, uint32_t exit, const ListedExit *given);

// Fills in the table's lists of routes. A row that repeats another counts once.
void group_rows(RouteRows *rows);

void route_rows_release(RouteRows *rows);
