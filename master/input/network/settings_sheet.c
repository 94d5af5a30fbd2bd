#include "master/input/network/settings_sheet.h"

#include "common/base/memo.h"
#include "master/input/draft/service_titles.h"
#include "master/input/formats/link_list.h"
#include "master/input/network/network.h"
#include "master/input/network/risk_lookup.h"
#include "master/input/sheets/end_columns.h"
#include "master/input/sheets/names.h"
#include "master/input/workbook/sheet_file.h"

#include <string.h>

static const char *cell_of(const Edits *edits, Role role) {
  const char *text = edited_text(edits, OWNER_EDGE, role);
  return text && !is_placeholder(text) ? text : "";
}

static bool has_other_identifier(const Edits *edits, LinkIndex link) {
  const Assembly *network = edits->network;
  const DraftAttribute *own = network->cast[OWNER_EDGE][ROLE_CABLE_ID];
  const char *wanted = cell_of(edits, ROLE_CABLE_ID);
  return own && *wanted && spelling_of(own->name, edits->values.cast[OWNER_EDGE][ROLE_CABLE_ID]->name) &&
         strcmp(wanted, value_text(own, edge_value(network, own, network->origins.items[link]))) != 0;
}

// The links that the row names, from its source to its target or the other way. Returns the switch at which
// they should end.
static SwitchIndex list_links_of_row(Edits *edits, bool is_way_back, Handles *links) {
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
  return ends[!is_way_back].at;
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
    if (!is_settable(role) || !edited_text(edits, OWNER_EDGE, role))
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
    uint32_t row = edits->row = (uint32_t)(is_way_back ? turn : turn - count);
    set_edit_origin(edits, format_string("%s:%u", edits->draft.file, edits->draft.edges.items[row].line));
    SwitchIndex end = list_links_of_row(edits, is_way_back, &links);
    if (is_way_back)
      has_way_back[row] = links.count;
    else
      done = (links.count || has_way_back[row] || refuse_row(edits)) && check_status(edits);
    FOR_EACH (link, links)
      done = done && (is_way_back || check_agreement(edits, *link, &earlier_rows)) &&
             (edits->network->topology->links.items[*link].to == end ? edit_link : edit_across_lan)(
                 edits, *link, is_way_back);
  }
  memo_release(&earlier_rows);
  RELEASE(links);
  free(has_way_back);
  return done;
}

bool apply_settings_sheet(Edits *edits, const char *path) {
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
  if (done && metric && !has_settable_attribute(edits, OWNER_EDGE))
    done = draft_refuse(draft, 0, "routes count hops; give --cost '%s' to route by it", metric->name);
  if (done && (!has_settable_attribute(edits, OWNER_EDGE) || !draft->edges.count))
    draft_warn(draft, "--with has no effect here: it gives no value that this command reads");
  if (done && metric)
    to_edit(metric)->is_varied = true; // so that it gets its warning, even with one row
  if (done)
    account_for_attributes(&edits->values);
  sheet_file_release(&file);
  return done;
}
