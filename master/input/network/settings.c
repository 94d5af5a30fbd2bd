#include "master/input/network/settings.h"

#include "common/base/memo.h"
#include "master/input/draft/assembly.h"
#include "master/input/draft/service_titles.h"
#include "master/input/formats/link_list.h"
#include "master/input/network/network.h"
#include "master/input/network/risk_lookup.h"
#include "master/input/sheets/direction_titles.h"
#include "master/input/sheets/end_columns.h"
#include "master/input/sheets/names.h"
#include "master/input/workbook/sheet_file.h"

#include <ctype.h>
#include <string.h>

typedef struct {
  Assembly *network;
  NetworkOptions options;
  Draft draft;
  Assembly values;    // of that draft; it gets only as far as its cast
  uint32_t row;       // the node or edge of that draft which is being applied
  const char *origin; // of the row
  bool clears_blanks; // a blank removes the network's value, and does not leave it as it is
} Edits;

static void open_edits(Edits *edits, Assembly *network) {
  const Draft *draft = network->draft;
  *edits = (Edits){.network = network, .options = *draft->options};
  edits->options.columns = (ListOption){0};
  edits->draft = (Draft){draft->file, &edits->options, draft->network, draft->error,
                         .wants_distances = draft->wants_distances};
  edits->values =
      (Assembly){.draft = &edits->draft, .network = draft->network, .topology = network->topology};
}

// The attributes that flags name need not be among the edits.
static bool cast_edits(Edits *edits) {
  edits->options.cost = edits->options.length = edits->options.fail_from = NULL;
  if (!cast_roles(&edits->draft, edits->values.cast))
    return false;
  join_split_values(&edits->values);
  return true;
}

// The others say what is linked to what, and have been read by now.
static bool is_settable(Role role) {
  return role <= ROLE_ABTYPE || role == ROLE_SRLG || role == ROLE_BUNDLE || role == ROLE_OVERLOAD;
}

static bool is_reverse(Role role) { return role >= ROLE_REVERSE_COST && role <= ROLE_REVERSE_CAPACITY; }

// NULL if the row leaves the value as it is.
static const char *new_text(const Edits *edits, Owner owner, Role role) {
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
  const char *text = new_text(edits, owner, from);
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
    is_replaced |= new_text(edits, owner, role) != NULL;
    has_probability |= role < (Role)FIGURE_MTBF && value_at(own[role], item) != NO_VALUE;
  }
  for (Role role = 0; is_replaced && role < (Role)FIGURE_MTTR; role++)
    if (own[role])
      draft_assign(to_edit(own[role]), item, NO_VALUE);
  Error *error = edits->draft.error;
  if (new_text(edits, owner, (Role)FIGURE_MTTR) && has_probability && !is_replaced)
    return bad_input(error, "%s: a repair time changes nothing where the file gives a probability; set that",
                     edits->origin);
  return !new_text(edits, owner, (Role)FIGURE_RATE) || !own[FIGURE_RATE] ||
         spelling_of(given[FIGURE_RATE]->name, own[FIGURE_RATE]->name) ||
         bad_input(error, "%s: give the rate as the network does, as '%s'", edits->origin,
                   own[FIGURE_RATE]->name);
}

// On the way back, a `reverse_metric` takes the place of the `metric`.
static bool edit_item(Edits *edits, Owner owner, uint32_t item, bool is_way_back) {
  if (!clear_other_figures(edits, owner, item))
    return false;
  for (Role role = 0; role < ROLE_COUNT; role++)
    if (is_settable(role) && new_text(edits, owner, role) && (is_way_back || !is_reverse(role)))
      copy_value(edits, owner, role, is_reverse(role) ? role - REVERSIBLE_ROLES : role, item);
  return true;
}

static bool edit_link(Edits *edits, LinkIndex link, bool is_way_back) {
  return link == NO_LINK ||
         edit_item(edits, OWNER_EDGE, separate_directions(edits->network, link), is_way_back);
}

static LinkIndex reverse_of(const Topology *topology, LinkIndex link) {
  return topology_reverse_link(topology, topology_link_source(topology, link), link);
}

static const char *keep_origin(Edits *edits, char *text) {
  edits->origin = arena_copy_text(&edits->network->topology->names, text, strlen(text));
  free(text);
  return edits->origin;
}

bool split_assignment(const char *text, Assignment *assignment, Error *error) {
  char *subject = copy_string(text), *sign = strrchr(subject, '='), *space = NULL;
  *assignment = (Assignment){subject, "", ""};
  if (sign) {
    *sign = '\0';
    space = strrchr(tidy_spaces(subject), ' ');
  }
  if (!space)
    return bad_input(
        error, "--set '%s' must end with an attribute and its value, as in 'Bern -- Basel metric=20'", text);
  *space = '\0';
  *assignment = (Assignment){subject, space + 1, sign + 1};
  return true;
}

// A setting that nothing reads would let a check pass on the network as it was.
static bool check_use(Edits *edits, const DraftAttribute *attribute, Owner owner,
                      const Assignment *assignment) {
  const NetworkOptions *options = edits->network->draft->options;
  const char *name = *attribute->name ? attribute->name : assignment->attribute;
  const char *use = use_elsewhere(name, owner);
  Error *error = edits->draft.error;
  for (Role role = 0; role < ROLE_COUNT; role++)
    if (is_settable(role) && edits->values.cast[owner][role])
      return true;
  if (is_status_title(name))
    return bad_input(error, "%s: a status is not read; give --down '%s'", edits->origin, assignment->subject);
  if (attribute->ranks.of[ROLE_METRIC] && !(options->extras & ANY_ROUTE))
    return bad_input(error, "%s: routes count hops; give --cost '%s' to route by it", edits->origin, name);
  if (!use || attribute->ranks.of[ROLE_SPEED])
    return bad_input(error, "%s: '%s' cannot be set; %s", edits->origin, name,
                     owner == OWNER_NODE
                         ? "a switch has fail, mtbf, mttr, srlg and overload"
                         : "a cable has fail, mtbf, mttr, capacity, srlg, lag, min_links, and what "
                           "--cost and --length name");
  intake_warn(&edits->draft.network->intake, "%s has no effect here: '%s' is %s%s%s", edits->origin, name,
              use, options->cost ? ", and routes go by " : "", options->cost ? options->cost : "");
  return true;
}

static bool assign(Edits *edits, const Assignment *assignment) {
  Assembly *network = edits->network;
  NamedRisk risk;
  if (!find_risk(network->network, assignment->subject, &risk, edits->draft.error))
    return error_prefix(edits->draft.error, "--set: ");
  Owner owner = risk.kind == RISK_SWITCH ? OWNER_NODE : OWNER_EDGE;
  DraftAttribute *attribute =
      draft_attribute(&edits->draft, owner, assignment->attribute, strlen(assignment->attribute));
  draft_set(attribute, 0, assignment->value, strlen(assignment->value));
  edits->clears_blanks = true;
  if (!cast_edits(edits) || !check_use(edits, attribute, owner, assignment))
    return false;
  if (owner == OWNER_NODE)
    return edit_item(edits, owner, network->switch_nodes.items[risk.subject], false);
  return edit_link(edits, risk.subject, false) &&
         (risk.is_one_way || edit_link(edits, reverse_of(network->topology, risk.subject), true));
}

static bool apply_assignment(Edits *edits, const char *text) {
  Assignment assignment;
  keep_origin(edits, format_string("--set '%s'", text));
  bool done = split_assignment(text, &assignment, edits->draft.error) &&
              (group_in(edits->draft.network, assignment.subject) || assign(edits, &assignment));
  free(assignment.subject);
  return done;
}

static const char *cell_of(const Edits *edits, Role role) {
  const char *text = new_text(edits, OWNER_EDGE, role);
  return text && !is_placeholder(text) ? text : "";
}

static bool has_other_identifier(const Edits *edits, LinkIndex link) {
  const Assembly *network = edits->network;
  const DraftAttribute *own = network->cast[OWNER_EDGE][ROLE_CABLE_ID];
  const char *wanted = cell_of(edits, ROLE_CABLE_ID);
  return own && *wanted && spelling_of(own->name, edits->values.cast[OWNER_EDGE][ROLE_CABLE_ID]->name) &&
         strcmp(wanted, value_text(own, edge_value(network, own, network->origins.items[link]))) != 0;
}

// The links that the row names, from its source to its target or the other way.
static void list_links_of_row(Edits *edits, bool is_way_back, Handles *links) {
  CableEnd ends[2];
  for (int side = 0; side < 2; side++) {
    ends[side] = find_cable_end(edits->draft.network,
                                draft_id(&edits->draft, edits->draft.edges.items[edits->row].ends[side]));
    ends[side].port = *ends[side].port ? ends[side].port : cell_of(edits, ROLE_SOURCE_PORT + side);
  }
  size_t kept = links->count = 0;
  list_links_between(edits->network->topology, ends[is_way_back], ends[!is_way_back], links);
  FOR_EACH (link, *links)
    if (!has_other_identifier(edits, *link))
      links->items[kept++] = *link;
  links->count = kept;
}

static bool refuse_row(Edits *edits) {
  const uint32_t *ends = edits->draft.edges.items[edits->row].ends;
  const char *near = cell_of(edits, ROLE_SOURCE_PORT), *far = cell_of(edits, ROLE_TARGET_PORT);
  const char *identifier = cell_of(edits, ROLE_CABLE_ID);
  char *name = format_string("%s%s%s -- %s%s%s%s%s", draft_id(&edits->draft, ends[0]), *near ? ":" : "", near,
                             draft_id(&edits->draft, ends[1]), *far ? ":" : "", far, *identifier ? ", " : "",
                             identifier);
  refuse_risk_name(edits->draft.network, name, edits->draft.error);
  free(name);
  return error_prefix(edits->draft.error, "%s: ", edits->origin);
}

static bool check_status(const Edits *edits) {
  const char *status = cell_of(edits, ROLE_STATUS);
  return !*status || service_of(edits->values.cast[OWNER_EDGE][ROLE_STATUS]->name, status) != SERVICE_OUT ||
         bad_input(edits->draft.error, "%s: the status '%s' is not read; --down takes a cable out",
                   edits->origin, status);
}

// `earlier_rows` has the row that gave each link a value for each role.
static bool check_agreement(const Edits *edits, LinkIndex link, Memo *earlier_rows) {
  for (Role role = 0; role < ROLE_COUNT; role++) {
    if (!is_settable(role) || !new_text(edits, OWNER_EDGE, role))
      continue;
    const DraftAttribute *attribute = edits->values.cast[OWNER_EDGE][role];
    uint32_t earlier = memo_find(earlier_rows, (MemoKey){link, role, 0});
    if (earlier == NO_HANDLE)
      memo_store(earlier_rows, (MemoKey){link, role, 0}, edits->row);
    else if (value_at(attribute, earlier) != value_at(attribute, edits->row))
      return bad_input(edits->draft.error, "%s: line %u gives the same cable another %s", edits->origin,
                       edits->draft.edges.items[earlier].line, attribute->name);
  }
  return true;
}

// The ways back come first, so where a cable has a row from each end, each speaks for its own direction.
static bool apply_rows(Edits *edits) {
  size_t count = edits->draft.edges.count;
  bool *has_way_back = allocate(count, sizeof *has_way_back);
  Handles links = {0};
  Memo earlier_rows = {0};
  bool done = true;
  for (size_t turn = 0; done && turn < 2 * count; turn++) {
    bool is_way_back = turn < count;
    uint32_t row = edits->row = (uint32_t)(turn % count);
    keep_origin(edits, format_string("%s:%u", edits->draft.file, edits->draft.edges.items[row].line));
    list_links_of_row(edits, is_way_back, &links);
    if (is_way_back)
      has_way_back[row] = links.count;
    else
      done = (links.count || has_way_back[row] || refuse_row(edits)) && check_status(edits);
    FOR_EACH (link, links)
      done = done && (is_way_back || check_agreement(edits, *link, &earlier_rows)) &&
             edit_link(edits, *link, is_way_back);
  }
  memo_release(&earlier_rows);
  RELEASE(links);
  free(has_way_back);
  return done;
}

static bool has_settable_column(Edits *edits) {
  for (Role role = 0; role < ROLE_COUNT; role++)
    if (is_settable(role) && edits->values.cast[OWNER_EDGE][role])
      return true;
  return false;
}

static bool apply_sheet(Edits *edits, const char *path) {
  Draft *draft = &edits->draft;
  Intake intake = draft->network->intake;
  SheetFile file;
  bool done = read_sheet_file(path, (SheetChoice){.is_header = has_ends}, intake, &file, draft->error);
  SheetText text = text_of_sheet(&file);
  draft->file = file.file;
  if (done && edits->options.ends.count == 2 &&
      !has_header(&text, intake.rules, has_ends, edits->options.ends.items))
    edits->options.ends = (ListOption){0};
  bool had_filtered_rows = draft->network->has_filtered_rows;
  done = done && read_link_sheet(draft, &text) && cast_edits(edits) && apply_rows(edits);
  draft->network->has_filtered_rows = had_filtered_rows;
  const DraftAttribute *metric =
      edits->options.extras & ANY_ROUTE ? NULL : edits->values.cast[OWNER_EDGE][ROLE_METRIC];
  if (done && metric && !has_settable_column(edits))
    done = draft_refuse(draft, 0, "routes count hops; give --cost '%s' to route by it", metric->name);
  if (done && (!has_settable_column(edits) || !draft->edges.count))
    draft_warn(draft, "--with has no effect here: it gives no value that this command reads");
  if (done && metric)
    to_edit(metric)->is_varied = true; // so that it gets its warning, even with one row
  if (done)
    account_for_attributes(&edits->values);
  sheet_file_release(&file);
  return done;
}

bool apply_settings(Assembly *assembly) {
  bool done = true;
  FOR_EACH (setting, assembly->draft->options->settings) {
    Edits edits;
    open_edits(&edits, assembly);
    done = done && (setting->is_file ? apply_sheet : apply_assignment)(&edits, setting->text);
    draft_release(&edits.draft);
  }
  return done;
}
