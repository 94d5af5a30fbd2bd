#include "master/input/network/candidate_sheet.h"

#include "common/base/numeral.h"
#include "common/network/lans.h"
#include "master/input/network/candidate_edges.h"
#include "master/input/network/edit_rows.h"
#include "master/input/network/network.h"
#include "master/input/sheets/cell_numbers.h"
#include "master/input/sheets/names.h"

#include <string.h>

typedef struct {
  Edits edits;
  CandidateEdges edges;
  Interner names;  // each note is the line that has it
  size_t currency; // of the prices so far, or 0
} CandidateSheet;

// For an error that is already set. Returns false.
static bool locate_row(const Edits *edits) { return error_prefix(edits->draft.error, "%s: ", edits->origin); }

static const char *end_name(const Edits *edits, int side) {
  return draft_id(&edits->draft, edits->draft.edges.items[edits->row].ends[side]);
}

// Takes a currency's sign or code off either end of a price. Returns its number from 1, or 0 if there is
// none.
static size_t cut_currency(char *text) {
  static const char *const CURRENCIES[] = {"$",   "\u00A3", "\u20AC", "\u00A5", "USD",
                                           "GBP", "EUR",    "JPY",    "CHF"};
  for (size_t i = 0; i < LENGTH(CURRENCIES); i++) {
    char *found = strstr(text, CURRENCIES[i]);
    size_t length = strlen(CURRENCIES[i]);
    if (found && (found == text || !found[length])) {
      memset(found, ' ', length);
      return i + 1;
    }
  }
  return 0;
}

// Dollars and pounds are written with a decimal point, so a comma there is between thousands.
static bool read_price(CandidateSheet *sheet, Rational *price) {
  const Edits *edits = &sheet->edits;
  const char *given = edited_text(edits, OWNER_EDGE, ROLE_PRICE);
  Error *error = edits->draft.error;
  *price = RATIONAL_ONE;
  if (!given)
    return true;
  char *copy = copy_string(given);
  size_t currency = cut_currency(copy);
  char *text = tidy_spaces(copy);
  const char *flaw = *text == '-' && text[1] ? "is negative"
                     : currency && sheet->currency && currency != sheet->currency
                         ? "is in another currency than those before it"
                     : currency && !standardize_number(text, (DecimalMarks){.point = currency <= 2}, false)
                         ? "can be read in two ways; leave out the currency"
                         : NULL;
  sheet->currency = currency ? currency : sheet->currency;
  bool done =
      flaw ? bad_input(error, "%s: the price '%.*s' %s", edits->origin, quoted_length(given), given, flaw)
           : read_number(edits->draft.network->rationals, text, strlen(text), price, error) ||
                 error_prefix(error, "%s: price: ", edits->origin);
  free(copy);
  return done;
}

// A row with no name gets one from its ends, and from its line if that is taken.
static bool name_row(CandidateSheet *sheet, bool is_upgrade, Rational price) {
  const Edits *edits = &sheet->edits;
  const char *given = *cell_of(edits, ROLE_NAME) ? cell_of(edits, ROLE_NAME)
                      : is_upgrade               ? ""
                                                 : cell_of(edits, ROLE_CABLE_ID);
  uint32_t line = edits->draft.edges.items[edits->row].line;
  char *name = *given ? copy_string(given)
                      : format_string("%s%s -- %s", is_upgrade ? "upgrade " : "", end_name(edits, 0),
                                      end_name(edits, 1));
  uint32_t *first_line = interned_note(&sheet->names, intern(&sheet->names, name, strlen(name)));
  bool is_taken = *first_line != NO_HANDLE;
  *first_line = is_taken ? *first_line : line;
  begin_candidate(&sheet->edges, is_taken ? format_string("%s (line %u)", name, line) : copy_string(name),
                  edits->origin, price);
  free(name);
  return !is_taken || !*given ||
         bad_input(edits->draft.error, "%s: line %u has the name '%s' too; give each row its own",
                   edits->origin, *first_line, given);
}

static bool find_new_end(const Edits *edits, int side, SwitchIndex *at) {
  NetworkInput *network = edits->draft.network;
  *at = end_of_row(edits, side).at;
  if (*at == NO_SWITCH &&
      (*at = find_switch(network, end_name(edits, side), edits->draft.error)) == NO_SWITCH)
    return locate_row(edits);
  return !is_lan(network->topology, *at) ||
         bad_input(edits->draft.error, "%s: '%s' is a LAN, and a new cable joins two switches", edits->origin,
                   end_name(edits, side));
}

static bool check_length(const Edits *edits, Role role, const char *flag) {
  const DraftAttribute *needed = edits->network->cast[OWNER_EDGE][role];
  return !needed || edited_text(edits, OWNER_EDGE, role) ||
         bad_input(edits->draft.error, "%s: the new cable has no %s; %s needs one on each link",
                   edits->origin, needed->name, flag);
}

static bool add_cable(CandidateSheet *sheet) {
  Edits *edits = &sheet->edits;
  SwitchIndex ends[2];
  if (!find_new_end(edits, 0, &ends[0]) || !find_new_end(edits, 1, &ends[1]) ||
      !check_length(edits, ROLE_COST, "routing") || !check_length(edits, ROLE_LENGTH, "--length"))
    return false;
  if (ends[0] == ends[1])
    return bad_input(edits->draft.error, "%s: the new cable has '%s' at both ends", edits->origin,
                     end_name(edits, 0));
  uint32_t edge = add_candidate_cable(&sheet->edges, ends[0], ends[1]);
  return edit_item(edits, OWNER_EDGE, edge, false) && edit_item(edits, OWNER_EDGE, edge + 1, true);
}

// While the row is applied, the link's edge is its copy, so that the network keeps its own values.
static bool upgrade_link(CandidateSheet *sheet, LinkIndex link, SwitchIndex end, bool is_way_back) {
  Edits *edits = &sheet->edits;
  Assembly *assembly = edits->network;
  const DraftAttribute *const *bundles = &assembly->cast[OWNER_EDGE][ROLE_BUNDLE];
  const char *bundle = cell_of(edits, ROLE_BUNDLE);
  if (*cell_of(edits, ROLE_MIN_LINKS) ||
      (*bundle && strcmp(bundle, value_text(*bundles, edge_value(assembly, *bundles,
                                                                 assembly->origins.items[link]))) != 0))
    return bad_input(edits->draft.error,
                     "%s: an upgrade cannot change a bundle; a row that adds a cable can join one",
                     edits->origin);
  const LinkIndex links[] = {link, assembly->topology->links.items[link].to == end
                                       ? NO_LINK
                                       : onward_link(assembly->topology, link)};
  uint32_t own_edges[LENGTH(links)];
  size_t count = links[1] == NO_LINK ? 1 : 2;
  for (size_t i = 0; i < count; i++) {
    own_edges[i] = assembly->origins.items[links[i]];
    assembly->origins.items[links[i]] =
        add_upgraded_copy(&sheet->edges, links[i], edited_text(edits, OWNER_EDGE, ROLE_SRLG));
  }
  bool done = edit_link_of_row(edits, link, end, is_way_back);
  for (size_t i = 0; i < count; i++) {
    if (*bundles)
      draft_assign(to_edit(*bundles), assembly->origins.items[links[i]], NO_VALUE);
    assembly->origins.items[links[i]] = own_edges[i];
  }
  return done;
}

static bool upgrade_cables(CandidateSheet *sheet) {
  Handles links = {0};
  size_t count = 0;
  bool done = true;
  for (int is_way_back = 0; is_way_back < 2; is_way_back++) {
    SwitchIndex end = list_links_of_row(&sheet->edits, is_way_back, &links);
    count += links.count;
    FOR_EACH (link, links)
      done = done && upgrade_link(sheet, *link, end, is_way_back);
  }
  RELEASE(links);
  return done && (count || refuse_row(&sheet->edits));
}

static bool read_row(CandidateSheet *sheet) {
  const Edits *edits = &sheet->edits;
  const char *action = cell_of(edits, ROLE_ACTION);
  bool is_upgrade = spelling_of(action, "upgrade");
  Rational price;
  if (*action && !is_upgrade && !spelling_of(action, "add|new"))
    return bad_input(edits->draft.error, "%s: the action '%.*s' is neither add nor upgrade", edits->origin,
                     quoted_length(action), action);
  return read_price(sheet, &price) && name_row(sheet, is_upgrade, price) &&
         (is_upgrade ? upgrade_cables : add_cable)(sheet);
}

// In a link list a `cost` is a metric, and here it may well be meant as the price.
static void warn_of_missing_prices(Edits *edits) {
  const DraftAttribute *prices = edits->values.cast[OWNER_EDGE][ROLE_PRICE];
  FOR_EACH (attribute, edits->draft.attributes)
    if (!prices && (*attribute)->ranks.of[ROLE_METRIC] && spelling_of((*attribute)->name, "cost"))
      draft_warn(&edits->draft, "each row has the price 1; if '%s' is the price, give --rename '%s=price'",
                 (*attribute)->original, (*attribute)->original);
  for (uint32_t row = 0; prices && row < edits->draft.edges.count; row++)
    if (value_at(prices, row) == NO_VALUE) {
      draft_warn(&edits->draft, "line %u has no price, so it costs 1", edits->draft.edges.items[row].line);
      break;
    }
}

bool read_candidate_sheet(Assembly *assembly, const char *path) {
  CandidateSheet sheet = {.edges = candidate_edges_of(assembly)};
  Edits *edits = &sheet.edits;
  open_edits(edits, assembly);
  edits->options.extras |= AS_CANDIDATES;
  SheetFile file;
  bool done = read_edit_sheet(edits, path, &file) &&
              (edits->draft.edges.count || draft_refuse(&edits->draft, 0, "there is no candidate"));
  for (uint32_t row = 0; done && row < edits->draft.edges.count; row++) {
    enter_row(edits, row);
    done = read_row(&sheet);
  }
  if (done) {
    warn_of_missing_prices(edits);
    account_for_attributes(&edits->values);
  }
  sheet_file_release(&file);
  draft_release(&edits->draft);
  interner_release(&sheet.names);
  return done;
}
