#include "master/input/exits/route_rows.h"

#include "master/input/exits/attributes.h"
#include "master/input/network/network.h"

const char *keep_text(RouteRows *rows, const char *text) {
  return arena_copy_text(&rows->table->texts, text, strlen(text));
}

static bool names_switch(const RouteRows *rows, const char *name) {
  NameKind kind = name_kind(rows->network, name);
  return kind == NAME_SWITCH || kind == NAME_SHARED_LABEL;
}

// A mistyped prefix, such as 10.0.0.0/33, must not pass for a name.
static bool resembles_prefix(const char *name) {
  return !name[strspn(name, "0123456789./ ")] && strchr(name, '.') && strchr(name, '/');
}

uint32_t add_destination(RouteRows *rows, const char *name, RowSource source) {
  Interner *destinations = &rows->table->destinations;
  size_t length = strlen(name);
  uint32_t known = interner_find(destinations, name, length);
  if (known != NO_HANDLE)
    return known;
  Prefix prefix;
  bool is_prefix = parse_prefix(name, length, &prefix);
  PrefixText standard = is_prefix ? prefix_text(prefix) : (PrefixText){""};
  const char *spelling = is_prefix ? standard.text : name;
  if (length > LONGEST_NAME)
    bad_input(rows->error, "the destination's name is longer than the limit of %d bytes", LONGEST_NAME);
  else if (names_switch(rows, name) || (strcmp(spelling, name) != 0 && names_switch(rows, spelling)))
    bad_input(rows->error,
              "the destination '%s' is also a switch's name, so --to could never reach it; give it another",
              name);
  else if (!is_prefix && resembles_prefix(name))
    bad_input(rows->error, "the destination '%s' is not a valid prefix, such as 192.0.2.0/24", name);
  else
    return intern(destinations, spelling, strlen(spelling));
  error_prefix(rows->error, "%s:%u: ", source.file, source.line);
  return NO_HANDLE;
}

uint32_t add_exit(RouteRows *rows, const char *name, RowSource source) {
  uint32_t exit = intern(&rows->exit_names, name, strlen(name));
  if (exit == rows->table->exits.count) {
    PUSH(rows->table->exits,
         {keep_text(rows, name), NO_RATIONAL, {NO_RATIONAL, DIMENSION_NONE}, NULL, source.file, source.line});
    PUSH(rows->figure_sources, (FigureSources){0});
  }
  return exit;
}

// A number starts with a NUL, so that it equals no name.
uint32_t add_neighbor_as(RouteRows *rows, uint32_t number) {
  return intern(&rows->neighbors, (uint32_t[]){0, number}, 2 * sizeof number);
}

uint32_t add_neighbor(RouteRows *rows, const char *name) {
  uint32_t number;
  return parse_as_number(slice_of(name), &number) ? add_neighbor_as(rows, number)
                                                  : intern(&rows->neighbors, name, strlen(name));
}

uint32_t add_route(RouteRows *rows, ListedRoute route) { return intern(&rows->routes, &route, sizeof route); }

// Returns false, with the message "file:line: <claim> on line N".
static bool refuse_conflict(RouteRows *rows, const ListedExit *given, char *claim, RowSource earlier) {
  bool is_here = earlier.file == given->file;
  bad_input(rows->error, "%s:%u: %s on line %u%s%s", given->file, given->line, claim, earlier.line,
            is_here ? "" : " of ", is_here ? "" : earlier.file);
  free(claim);
  return false;
}

// The first row that gives a figure settles it.
static bool check_figure(RouteRows *rows, const ListedExit *given, const char *figure, RowSource *first,
                         bool is_same) {
  if (!first->file) {
    *first = (RowSource){given->file, given->line};
    return true;
  }
  return is_same ||
         refuse_conflict(rows, given, format_string("the exit '%s' has another %s", given->name, figure),
                         *first);
}

static bool check_capacity_unit(RouteRows *rows, const ListedExit *given) {
  if (!rows->first_capacity.file) {
    rows->first_capacity = (RowSource){given->file, given->line};
    rows->capacity_dimension = given->capacity.dimension;
  }
  return given->capacity.dimension == rows->capacity_dimension ||
         refuse_conflict(rows, given,
                         format_string("all capacities need a unit, or none; this has %s, unlike that",
                                       given->capacity.dimension ? "one" : "none"),
                         rows->first_capacity);
}

bool add_exit_figures(RouteRows *rows, uint32_t exit, const ListedExit *given) {
  ListedExit *known = &rows->table->exits.items[exit];
  FigureSources *sources = &rows->figure_sources.items[exit];
  if (given->fail != NO_RATIONAL) {
    if (!check_figure(rows, given, "probability of failure", &sources->fail, given->fail == known->fail))
      return false;
    known->fail = given->fail;
  }
  if (given->capacity.value != NO_RATIONAL) {
    if (!check_capacity_unit(rows, given) || !check_figure(rows, given, "capacity", &sources->capacity,
                                                           given->capacity.value == known->capacity.value))
      return false;
    known->capacity = given->capacity;
  }
  if (!*given->srlg)
    return true;
  known->srlg = known->srlg ? known->srlg : keep_text(rows, given->srlg);
  return check_figure(rows, given, "srlg", &sources->srlg, strcmp(given->srlg, known->srlg) == 0);
}

// A stable counting sort. Those of destination d are then at [ends[d - 1], ends[d]), and `ends` starts
// zeroed.
static uint32_t *routes_by_destination(const RouteRows *rows, uint32_t *ends) {
  FOR_EACH (row, rows->list)
    ends[row->destination + 1]++;
  for (uint32_t i = 1; i < interner_count(&rows->table->destinations); i++)
    ends[i] += ends[i - 1];
  uint32_t *routes = allocate(rows->list.count, sizeof *routes);
  FOR_EACH (row, rows->list)
    routes[ends[row->destination]++] = row->route;
  return routes;
}

void group_rows(RouteRows *rows) {
  ExitTable *table = rows->table;
  uint32_t count = interner_count(&table->destinations);
  uint32_t *ends = allocate_zeroed((size_t)count + 1, sizeof *ends);
  uint32_t *routes = routes_by_destination(rows, ends);
  RELEASE(rows->list);
  VECTOR(ListedRoute) list = {0};
  for (uint32_t destination = 0, row = 0; destination < count; destination++) {
    for (list.count = 0; row < ends[destination]; row++) {
      uint32_t *last_destination = interned_note(&rows->routes, routes[row]);
      if (*last_destination != destination)
        PUSH(list, *(const ListedRoute *)interned_bytes(&rows->routes, routes[row]));
      *last_destination = destination;
    }
    *interned_note(&table->destinations, destination) =
        intern(&table->route_lists, list.items, list.count * sizeof *list.items);
    table->row_count += list.count;
  }
  RELEASE(list);
  free(routes);
  free(ends);
}

void route_rows_release(RouteRows *rows) {
  interner_release(&rows->exit_names);
  interner_release(&rows->neighbors);
  interner_release(&rows->routes);
  RELEASE(rows->figure_sources);
  RELEASE(rows->list);
}
