#include "master/input/next_hops/read_table.h"

#include "common/network/bundles.h"
#include "master/input/network/network.h"
#include "master/input/network/risk_lookup.h"
#include "master/input/workbook/sheet_file.h"

#include <string.h>

#define SWITCH_TITLES "switch|router|node|device"
#define NEXT_HOP_TITLES "next_hop|next|via|neighbour|neighbor"

static const SheetLayout LAYOUT = {.what = "a next-hop table", {SWITCH_TITLES, NEXT_HOP_TITLES}};

// In place of a switch that --without names.
#define LEFT_OUT (NO_SWITCH - 1)

enum { MOST_CACHED_WEIGHT = 255 }; // weights are mostly small whole numbers, which need not go through GMP

typedef struct {
  Sheet sheet;
  NetworkInput *network;
  size_t here, destination, arrives_from, next_hop, port, tier, weight; // columns
  Rational weights[MOST_CACHED_WEIGHT + 1];                             // RATIONAL_ZERO until met
  bool has_warned_of_stranger;
  NextHops hops;
} Reader;

static const char *label_of(const Reader *reader, SwitchIndex at) {
  return reader->network->topology->switches.items[at].label;
}

// NO_SWITCH for an empty cell.
static bool read_switch(Reader *reader, size_t column, SwitchIndex *found) {
  Sheet *sheet = &reader->sheet;
  const char *name = sheet_name(sheet, column);
  *found = NO_SWITCH;
  if (!*name)
    return (column != reader->here && column != reader->next_hop) ||
           sheet_refuse(sheet, "the row has no %s", sheet_title(sheet, column));
  if (reader->network->left_out.count && name_kind(reader->network, name) == NAME_LEFT_OUT)
    *found = LEFT_OUT;
  else
    *found = find_switch(reader->network, name, sheet->error);
  if (*found != NO_SWITCH)
    return true;
  error_prefix(sheet->error, "%s: ", sheet_title(sheet, column));
  return sheet_locate(sheet);
}

// Up to nine digits, and perhaps the ".0" that a data frame adds in a column with gaps.
static bool is_plain_count(const char *cell, uint32_t *count) {
  enum { MOST_DIGITS = 9 };
  const char *end = cell;
  for (*count = 0; *end >= '0' && *end <= '9' && end < cell + MOST_DIGITS; end++)
    *count = 10 * *count + (uint32_t)(*end - '0');
  return end > cell && (!*end || strcmp(end, ".0") == 0);
}

static bool read_tier(Reader *reader, uint32_t *tier) {
  const char *cell = sheet_cell(&reader->sheet, reader->tier);
  return is_plain_count(*cell ? cell : "1", tier) ||
         sheet_refuse(&reader->sheet, "tier: '%.40s' is not a whole number from 0 to 999999999", cell);
}

static bool read_weight(Reader *reader, Rational *weight) {
  const char *cell = sheet_cell(&reader->sheet, reader->weight);
  uint32_t count;
  bool is_small = is_plain_count(cell, &count) && count <= MOST_CACHED_WEIGHT;
  *weight = !*cell ? RATIONAL_ONE : is_small ? reader->weights[count] : RATIONAL_ZERO;
  if (*weight != RATIONAL_ZERO)
    return true;
  if (!sheet_number(&reader->sheet, reader->weight, reader->network->rationals, weight))
    return false;
  if (is_small)
    reader->weights[count] = *weight;
  return *weight != RATIONAL_ZERO ||
         sheet_refuse(&reader->sheet, "weight: it must be above 0; for a spare link, give a later tier");
}

// A bundle answers to its name, and to the port of each member. A way across a LAN has the attachment's port.
static bool is_port(const Reader *reader, SwitchIndex here, LinkIndex link, const char *cell) {
  const Topology *topology = reader->network->topology;
  const Topology *cabling = cabling_of(topology);
  IndexList members = members_of(topology, &link);
  members.count = crosses_lan(topology, link) ? 1 : members.count;
  FOR_EACH (member, members) {
    const Bundle *bundle = bundle_of_member(cabling, *member);
    if (names_port_of(topology, here, cabling->links.items[*member].from_port, cell) ||
        (bundle && strcmp(bundle->name, cell) == 0))
      return true;
  }
  return false;
}

static bool add_hop(Reader *reader, NextHop hop) {
  if (reader->hops.count == MOST_NEXT_HOPS)
    return sheet_refuse(&reader->sheet, "the table has more next hops than the limit of %d", MOST_NEXT_HOPS);
  PUSH(reader->hops, hop);
  return true;
}

// The route stays, and leads nowhere: the switch must not fall back on rows that it would not use.
static bool add_dead_end(Reader *reader, SwitchIndex here, NextHop hop) {
  const uint32_t *first = reader->network->topology->first_link.items;
  hop.link = first[here];
  hop.weight = RATIONAL_ZERO;
  return first[here] == first[here + 1] || add_hop(reader, hop);
}

// Whether --down has taken out such a link. `port` may be "".
static bool is_taken_down(const Reader *reader, SwitchIndex from, SwitchIndex to, const char *port) {
  FOR_EACH (link, reader->network->down_links)
    if (link->from == from && link->to == to &&
        (!*port || names_port_of(reader->network->topology, from, link->port, port) ||
         (link->bundle && strcmp(link->bundle, port) == 0)))
      return true;
  return false;
}

// A member that is down still names what is left of its bundle.
static const char *bundle_or_port(const Reader *reader, SwitchIndex here, const char *port) {
  FOR_EACH (link, reader->network->down_links)
    if (link->from == here && link->bundle &&
        names_port_of(reader->network->topology, here, link->port, port))
      return link->bundle;
  return port;
}

static bool add_links(Reader *reader, SwitchIndex here, SwitchIndex next, NextHop hop) {
  Sheet *sheet = &reader->sheet;
  Arrivals links = links_between(reader->network->graph, here, next);
  const char *port = bundle_or_port(reader, here, sheet_name(sheet, reader->port));
  size_t before = reader->hops.count;
  FOR_EACH (arrival, links) {
    hop.link = arrival->link;
    if ((!*port || is_port(reader, here, hop.link, port)) && !add_hop(reader, hop))
      return false;
  }
  if (reader->hops.count > before)
    return true;
  if (is_taken_down(reader, here, next, port))
    return add_dead_end(reader, here, hop);
  if (!links.count && !is_taken_down(reader, here, next, ""))
    return sheet_refuse(sheet, "the next hop '%s' is no neighbour of '%s': no link leads there",
                        label_of(reader, next), label_of(reader, here));
  return sheet_refuse(sheet, "'%s' has no port '%.100s' that leads to '%s'", label_of(reader, here), port,
                      label_of(reader, next));
}

static void check_arrival(Reader *reader, SwitchIndex here, SwitchIndex from) {
  if (from == NO_SWITCH || reader->has_warned_of_stranger ||
      links_between(reader->network->graph, from, here).count || is_taken_down(reader, from, here, ""))
    return;
  reader->has_warned_of_stranger = true;
  PUSH(reader->network->warnings,
       format_string("%s:%zu: no packet takes this row, since no link leads from '%s' to '%s'",
                     reader->sheet.file, sheet_line(&reader->sheet), label_of(reader, from),
                     label_of(reader, here)));
}

static bool read_row(Reader *reader) {
  SwitchIndex here;
  SwitchIndex next;
  NextHop hop = {0};
  if (!read_switch(reader, reader->here, &here) ||
      !read_switch(reader, reader->destination, &hop.destination) ||
      !read_switch(reader, reader->arrives_from, &hop.arrives_from) ||
      !read_switch(reader, reader->next_hop, &next) || !read_tier(reader, &hop.tier) ||
      !read_weight(reader, &hop.weight))
    return false;
  if (here == LEFT_OUT || hop.destination == LEFT_OUT)
    return true;
  if (hop.arrives_from == LEFT_OUT) {
    hop.arrives_from = here; // no packet comes from there either
    return add_dead_end(reader, here, hop);
  }
  check_arrival(reader, here, hop.arrives_from);
  return next == LEFT_OUT ? add_dead_end(reader, here, hop) : add_links(reader, here, next, hop);
}

static void find_columns(Reader *reader) {
  Sheet *sheet = &reader->sheet;
  reader->here = sheet_column(sheet, SWITCH_TITLES, CELLS_TEXT);
  reader->next_hop = sheet_column(sheet, NEXT_HOP_TITLES, CELLS_TEXT);
  reader->destination = sheet_column(sheet, "destination|dest|dst|target|to", CELLS_TEXT);
  reader->arrives_from = sheet_column(sheet, "arrives_from|came_from|previous_hop", CELLS_TEXT);
  reader->port = sheet_column(sheet, "port|out_port|interface", CELLS_TEXT);
  reader->tier = sheet_column(sheet, "tier", CELLS_TEXT);
  reader->weight = sheet_column(sheet, "weight", CELLS_NUMBER);
}

NextHopTable *read_table_text(const SheetText *text, NetworkInput *network, Error *error) {
  Reader reader = {.sheet = sheet_of(text, network->intake, error), .network = network};
  if (sheet_open(&reader.sheet, &LAYOUT)) {
    find_columns(&reader);
    for (bool done = true; done && sheet_next(&reader.sheet);)
      done = read_row(&reader);
    sheet_account(&reader.sheet, "destination, arrives_from, port, tier or weight");
  }
  if (!error->message && !reader.hops.count)
    intake_warn(&network->intake, "%s has no rows, so every packet is lost", text->file);
  sheet_close(&reader.sheet);
  NextHopTable *table =
      error->message ? NULL : next_hop_table_new(network->topology, &reader.hops, network->rationals);
  RELEASE(reader.hops);
  return table;
}

NextHopTable *read_table(const char *path, NetworkInput *network, Error *error) {
  SheetFile file;
  bool is_read =
      read_sheet_file(path, (SheetChoice){.is_header = has_needed_columns, .context = (void *)&LAYOUT},
                      network->intake, &file, error);
  SheetText text = text_of_sheet(&file);
  NextHopTable *table = is_read ? read_table_text(&text, network, error) : NULL;
  sheet_file_release(&file);
  return table;
}
