#include "master/input/network/edits.h"

#include "master/input/network/network.h"
#include "master/input/network/risk_lookup.h"
#include "master/input/sheets/direction_titles.h"
#include "master/input/sheets/names.h"

#include <ctype.h>
#include <string.h>

void open_edits(Edits *edits, Assembly *network) {
  const Draft *draft = network->draft;
  *edits = (Edits){.network = network, .options = *draft->options};
  edits->options.columns = (ListOption){0};
  edits->draft = (Draft){draft->file, &edits->options, draft->network, draft->error,
                         .wants_distances = draft->wants_distances};
  edits->values =
      (Assembly){.draft = &edits->draft, .network = draft->network, .topology = network->topology};
}

bool cast_edits(Edits *edits) {
  edits->options.cost = edits->options.length = edits->options.fail_from = NULL;
  if (!cast_roles(&edits->draft, edits->values.cast))
    return false;
  join_split_values(&edits->values);
  return true;
}

// The others say what is linked to what, and have been read by now.
bool is_settable(Role role) {
  return (role <= ROLE_ABTYPE && role != ROLE_PRICE) || role == ROLE_SRLG || role == ROLE_BUNDLE ||
         role == ROLE_OVERLOAD;
}

bool has_settable_attribute(const Edits *edits, Owner owner) {
  for (Role role = 0; role < ROLE_COUNT; role++)
    if (is_settable(role) && edits->values.cast[owner][role])
      return true;
  return false;
}

static bool is_reverse(Role role) { return role >= ROLE_REVERSE_COST && role <= ROLE_REVERSE_CAPACITY; }

const char *edited_text(const Edits *edits, Owner owner, Role role) {
  const DraftAttribute *attribute = edits->values.cast[owner][role];
  DraftValue value = value_at(attribute, edits->row);
  return value != NO_VALUE || (attribute && edits->clears_blanks) ? value_text(attribute, value) : NULL;
}

// A bare number has the unit of its own title, or else that of the network's attribute.
static void copy_value(Edits *edits, Owner owner, Role from, Role to, uint32_t item) {
  Assembly *network = edits->network;
  const DraftAttribute *source = edits->values.cast[owner][from], **target = &network->cast[owner][to];
  if (!*target)
    *target = draft_attribute(network->draft, owner, source->original, strlen(source->original));
  const char *text = edited_text(edits, owner, from);
  bool is_bare = to <= ROLE_DISTANCE && to != (Role)FIGURE_RATE && *text &&
                 isdigit((unsigned char)text[strlen(text) - 1]);
  UnitName unit = is_bare ? unit_of_directed_title(source->name) : (UnitName){0};
  char *value = format_string("%s%s%s", text, *unit.text && *unit.text != '%' ? " " : "", unit.text);
  draft_set(to_edit(*target), item, value, strlen(value));
  free(value);
  PUSH(network->edited, {*target, item, edits->origin});
  FOR_EACH (more, network->more_groups)
    if (owner == OWNER_EDGE && to == ROLE_SRLG && more->edge == item)
      more->groups = NO_VALUE;
}

// A figure that counts before the new one would hide it. A repair time alone replaces nothing.
static bool clear_other_figures(Edits *edits, Owner owner, uint32_t item) {
  const DraftAttribute **own = edits->network->cast[owner], **given = edits->values.cast[owner];
  bool is_replaced = false, has_probability = false;
  for (Role role = 0; role < (Role)FIGURE_MTTR; role++) {
    is_replaced |= edited_text(edits, owner, role) != NULL;
    has_probability |= role < (Role)FIGURE_MTBF && value_at(own[role], item) != NO_VALUE;
  }
  for (Role role = 0; is_replaced && role < (Role)FIGURE_MTTR; role++)
    if (own[role])
      draft_assign(to_edit(own[role]), item, NO_VALUE);
  Error *error = edits->draft.error;
  if (edited_text(edits, owner, (Role)FIGURE_MTTR) && has_probability && !is_replaced)
    return bad_input(error, "%s: a repair time changes nothing where the file gives a probability; set that",
                     edits->origin);
  return !edited_text(edits, owner, (Role)FIGURE_RATE) || !own[FIGURE_RATE] ||
         spelling_of(given[FIGURE_RATE]->name, own[FIGURE_RATE]->name) ||
         bad_input(error, "%s: give the rate as the network does, as '%s'", edits->origin,
                   own[FIGURE_RATE]->name);
}

// On the way back, a `reverse_metric` takes the place of the `metric`.
bool edit_item(Edits *edits, Owner owner, uint32_t item, bool is_way_back) {
  if (!clear_other_figures(edits, owner, item))
    return false;
  for (Role role = 0; role < ROLE_COUNT; role++)
    if (is_settable(role) && edited_text(edits, owner, role) && (is_way_back || !is_reverse(role)))
      copy_value(edits, owner, role, is_reverse(role) ? role - REVERSIBLE_ROLES : role, item);
  return true;
}

bool edit_link(Edits *edits, LinkIndex link, bool is_way_back) {
  return link == NO_LINK ||
         edit_item(edits, OWNER_EDGE, separate_directions(edits->network, link), is_way_back);
}

static void set_to_zero(const DraftAttribute *attribute, uint32_t edge) {
  draft_set(to_edit(attribute), edge, "0", 1);
}

static void make_weightless(Edits *edits, uint32_t edge) {
  const DraftAttribute **own = edits->network->cast[OWNER_EDGE];
  bool has_figure = false;
  for (Role role = 0; role < (Role)FIGURE_COUNT; role++)
    has_figure |= edited_text(edits, OWNER_EDGE, role) != NULL;
  for (Role role = 0; has_figure && role < (Role)FIGURE_COUNT; role++)
    if (own[role])
      draft_assign(to_edit(own[role]), edge, NO_VALUE);
  if (has_figure && !own[FIGURE_FAIL])
    own[FIGURE_FAIL] = draft_attribute(edits->network->draft, OWNER_EDGE, "fail", strlen("fail"));
  if (has_figure)
    set_to_zero(own[FIGURE_FAIL], edge);
  if (edited_text(edits, OWNER_EDGE, ROLE_LENGTH) && own[ROLE_LENGTH] != own[ROLE_COST])
    set_to_zero(own[ROLE_LENGTH], edge);
  if (edited_text(edits, OWNER_EDGE, ROLE_DISTANCE) && own[ROLE_DISTANCE] != own[ROLE_COST])
    set_to_zero(own[ROLE_DISTANCE], edge);
}

bool edit_across_lan(Edits *edits, LinkIndex attachment, bool is_way_back) {
  const Topology *cabling = edits->network->topology;
  LinkIndex onward = onward_link(cabling, attachment);
  if (!edit_link(edits, attachment, is_way_back) || !edit_link(edits, onward, is_way_back))
    return false;
  bool is_onward_second = cabling->links.items[attachment].to_port < cabling->links.items[onward].from_port;
  make_weightless(edits, separate_directions(edits->network, is_onward_second ? onward : attachment));
  return true;
}

const char *set_edit_origin(Edits *edits, char *text) {
  edits->origin = arena_copy_text(&edits->network->topology->names, text, strlen(text));
  free(text);
  return edits->origin;
}
