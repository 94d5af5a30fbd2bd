#include "master/input/exits/exit_sheet.h"

#include "master/input/exits/attributes.h"
#include "master/input/exits/switch_cells.h"
#include "master/input/sheets/failure_columns.h"

#define DESTINATION_TITLES "destination|prefix|network|dest|dst|target|to|destination_prefix|nlri"
#define SWITCH_TITLES "switch|router|node|device|border_router|exit_router|egress_router"

const SheetLayout EXITS_LAYOUT = {.what = "a list of exits", .needed = {DESTINATION_TITLES, SWITCH_TITLES}};

// In place of the route of a row whose switch --without names.
#define LEFT_OUT_ROUTE (NO_HANDLE - 1)

// Nearly every row may have an AS path of its own, so the cache is emptied before it takes much memory.
enum { MOST_CACHED_ROWS = 1 << 16 };

typedef struct {
  Sheet sheet;
  RouteRows *rows;
  const char *file;
  size_t destination, at, name, local_pref, as_path, as_path_length, origin, med, neighbor_as, capacity, srlg;
  FailureColumns failure;
  bool has_failure_columns, has_warned_of_figure;
  size_t left_out_count;
  // Rows mostly differ only in their destination. Each entry is a row's other cells, and its note their
  // route.
  Interner cache;
  Bytes cells;
} Reader;

static RowSource source_of(const Reader *reader) {
  return (RowSource){reader->file, (uint32_t)sheet_line(&reader->sheet)};
}

static bool refuse_cell(Sheet *sheet, size_t column, const char *wanted) {
  Slice cell = slice_of(sheet_cell(sheet, column));
  bad_input(sheet->error, "'%.*s' is not %s", slice_quoted_length(cell), cell.start, wanted);
  return sheet_locate_cell(sheet, column);
}

// An empty cell leaves the number as it is.
static bool read_whole_number(Sheet *sheet, size_t column, uint32_t *number) {
  const char *numeral = sheet_numeral(sheet, column);
  return numeral && (!*numeral || parse_whole_number(slice_of(numeral), number) ||
                     refuse_cell(sheet, column, "a whole number from 0 to 4294967295"));
}

static bool read_origin(Reader *reader, uint32_t *origin) {
  const char *cell = sheet_cell(&reader->sheet, reader->origin);
  return !*cell || parse_origin(slice_of(cell), origin) ||
         refuse_cell(&reader->sheet, reader->origin, "igp, egp or incomplete, nor i, e or ?");
}

// Routers print the origin after the path, as in `64501 64510 i`. The path stays empty if the cell is.
static bool read_as_path(Reader *reader, AsPath *path, uint32_t *origin) {
  Slice cell = slice_of(sheet_cell(&reader->sheet, reader->as_path));
  const char *gap = strrchr(cell.start, ' ');
  if (gap && parse_origin(slice_of(gap + 1), origin))
    cell.length = (size_t)(gap - cell.start);
  return !cell.length || (parse_as_path(cell, path) && path->length) ||
         refuse_cell(&reader->sheet, reader->as_path, "an external route's AS path, such as 64501 64510");
}

static bool read_attributes(Reader *reader, const char *exit_name, ListedRoute *route) {
  Sheet *sheet = &reader->sheet;
  AsPath path = {0, NO_AS};
  uint32_t path_origin = NO_HANDLE;
  if (!read_as_path(reader, &path, &path_origin))
    return false;
  route->local_pref = DEFAULT_LOCAL_PREF;
  route->as_path_length = path.length ? path.length : DEFAULT_AS_PATH_LENGTH;
  route->origin = path_origin == NO_HANDLE ? ORIGIN_IGP : path_origin;
  if (!read_whole_number(sheet, reader->local_pref, &route->local_pref) ||
      !read_whole_number(sheet, reader->as_path_length, &route->as_path_length) ||
      !read_origin(reader, &route->origin) || !read_whole_number(sheet, reader->med, &route->med))
    return false;
  if (path.length && path.length != route->as_path_length)
    return sheet_refuse(sheet, "the AS path has the length %u, but '%s' says %u; --ignore one of the columns",
                        path.length, sheet_title(sheet, reader->as_path_length), route->as_path_length);
  if (path_origin != NO_HANDLE && path_origin != route->origin)
    return sheet_refuse(sheet, "the AS path ends with another origin than '%s' has",
                        sheet_title(sheet, reader->origin));
  const char *neighbor = sheet_name(sheet, reader->neighbor_as);
  route->neighbor_as = !*neighbor && path.first_as != NO_AS
                           ? add_neighbor_as(reader->rows, path.first_as)
                           : add_neighbor(reader->rows, *neighbor ? neighbor : exit_name);
  return true;
}

static void check_failure(Reader *reader, const ListedExit *given) {
  Sheet *sheet = &reader->sheet;
  const Rationals *table = reader->rows->network->rationals;
  const size_t *columns = reader->failure.columns;
  if (given->fail == NO_RATIONAL &&
      (*sheet_cell(sheet, columns[FIGURE_MTBF]) || *sheet_cell(sheet, columns[FIGURE_RATE])))
    intake_warn(
        &sheet->intake,
        "%s:%u: the row lacks a repair time or a length, so it gives the exit '%s' no probability of failure",
        given->file, given->line, given->name);
  else if (given->fail != NO_RATIONAL &&
           looks_inverted(table, given->fail, sheet_title(sheet, columns[FIGURE_NAMED])))
    intake_warn(&sheet->intake,
                "%s:%u: the exit '%s' is down %.4Lg%% of the time; if that is the chance that it is up, "
                "--rename its column",
                given->file, given->line, given->name,
                100 * fraction_to_float(rational_value(table, given->fail)));
  else
    return;
  reader->has_warned_of_figure = true;
}

static bool read_figures(Reader *reader, uint32_t exit) {
  Sheet *sheet = &reader->sheet;
  Rationals *table = reader->rows->network->rationals;
  ListedExit given = {reader->rows->table->exits.items[exit].name, NO_RATIONAL,
                      .srlg = sheet_name(sheet, reader->srlg), .file = reader->file,
                      .line = source_of(reader).line};
  if ((reader->has_failure_columns && !sheet_failure(sheet, &reader->failure, table, &given.fail)) ||
      !sheet_quantity(sheet, reader->capacity, DIMENSION_RATE, table, &given.capacity))
    return false;
  if (given.capacity.value == RATIONAL_ZERO)
    return refuse_cell(sheet, reader->capacity, "above 0; leave the cell empty for an exit with no limit");
  if (reader->has_failure_columns && !reader->has_warned_of_figure)
    check_failure(reader, &given);
  return add_exit_figures(reader->rows, exit, &given);
}

// NO_HANDLE on error.
static uint32_t read_route(Reader *reader) {
  NetworkInput *network = reader->rows->network;
  ListedRoute route = {0};
  if (!read_switch_cell(&reader->sheet, reader->at, network, &route.at))
    return NO_HANDLE;
  if (route.at == LEFT_OUT)
    return LEFT_OUT_ROUTE;
  const char *name = sheet_name(&reader->sheet, reader->name);
  if (strlen(name) > LONGEST_NAME) {
    sheet_refuse(&reader->sheet, "the exit's name is longer than the limit of %d bytes", LONGEST_NAME);
    return NO_HANDLE;
  }
  name = *name ? name : network->topology->switches.items[route.at].label;
  route.exit = add_exit(reader->rows, name, source_of(reader));
  return read_attributes(reader, name, &route) && read_figures(reader, route.exit)
             ? add_route(reader->rows, route)
             : NO_HANDLE;
}

static uint32_t find_route(Reader *reader) {
  const Sheet *sheet = &reader->sheet;
  reader->cells.count = 0;
  for (size_t column = 0; column < sheet->columns.count; column++)
    if (sheet->columns.items[column].kind && column != reader->destination)
      bytes_append(&reader->cells, sheet_cell(sheet, column), strlen(sheet_cell(sheet, column)) + 1);
  if (interner_count(&reader->cache) == MOST_CACHED_ROWS)
    interner_release(&reader->cache);
  uint32_t *route =
      interned_note(&reader->cache, intern(&reader->cache, reader->cells.items, reader->cells.count));
  if (*route == NO_HANDLE)
    *route = read_route(reader);
  return *route;
}

static bool read_row(Reader *reader) {
  const char *name = sheet_name(&reader->sheet, reader->destination);
  if (!*name)
    return sheet_refuse(&reader->sheet, "the row has no %s",
                        sheet_title(&reader->sheet, reader->destination));
  uint32_t route = find_route(reader);
  reader->left_out_count += route == LEFT_OUT_ROUTE;
  if (route == NO_HANDLE || route == LEFT_OUT_ROUTE)
    return route == LEFT_OUT_ROUTE;
  uint32_t destination = add_destination(reader->rows, name, source_of(reader));
  if (destination != NO_HANDLE)
    PUSH(reader->rows->list, {destination, route});
  return destination != NO_HANDLE;
}

static bool find_columns(Reader *reader, const char *fail_from) {
  Sheet *sheet = &reader->sheet;
  reader->destination = sheet_column(sheet, DESTINATION_TITLES, CELLS_TEXT);
  reader->at = sheet_column(sheet, SWITCH_TITLES, CELLS_TEXT);
  reader->name = sheet_column(sheet, "name|exit|exit_name|exit_link|external_link|uplink", CELLS_TEXT);
  reader->local_pref = sheet_column(sheet, "local_pref|local_preference|loc_prf|loc_pref|lp", CELLS_NUMBER);
  reader->as_path_length =
      sheet_column(sheet, "as_path_length|as_path_len|path_length|path_len|as_hops", CELLS_NUMBER);
  reader->as_path = sheet_column(sheet, "as_path|path", CELLS_TEXT);
  reader->origin = sheet_column(sheet, "origin|origin_code", CELLS_TEXT);
  reader->med = sheet_column(sheet, "med|metric|multi_exit_disc", CELLS_NUMBER);
  reader->neighbor_as = sheet_column(
      sheet,
      "neighbor_as|neighbour_as|peer_as|remote_as|neighbor_asn|neighbour_asn|peer_asn|remote_asn|asn|as",
      CELLS_TEXT);
  reader->capacity = sheet_column(sheet, "capacity", CELLS_NUMBER);
  reader->srlg = sheet_column(sheet, "srlg|srlgs|risk_group|risk_groups|shared_risk_group", CELLS_TEXT);
  const Lifetime *defaults = &reader->rows->network->default_lifetime;
  reader->has_failure_columns = has_failure_column(sheet, fail_from, defaults);
  return !reader->has_failure_columns || find_failure_columns(sheet, fail_from, defaults, &reader->failure);
}

bool read_exit_sheet(const SheetText *text, const char *fail_from, RouteRows *rows) {
  Reader reader = {sheet_of(text, rows->network->intake, rows->error), rows,
                   .file = keep_text(rows, text->file)};
  if (sheet_open(&reader.sheet, &EXITS_LAYOUT)) {
    for (bool done = find_columns(&reader, fail_from); done && sheet_next(&reader.sheet);)
      done = read_row(&reader);
    sheet_account(
        &reader.sheet,
        "name, local_pref, as_path, as_path_length, origin, med, neighbor_as, fail, srlg or capacity");
    warn_of_left_out_rows(&reader.sheet, reader.left_out_count);
    if (!rows->error->message && !reader.sheet.row_count)
      intake_warn(&reader.sheet.intake, "%s has no rows", text->file);
  }
  sheet_close(&reader.sheet);
  interner_release(&reader.cache);
  RELEASE(reader.cells);
  return !rows->error->message;
}
