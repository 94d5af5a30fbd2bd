#include "master/input/network/edit_rows.h"

#include "master/input/formats/link_list.h"
#include "master/input/sheets/end_columns.h"
#include "master/input/sheets/names.h"

#include <string.h>

bool read_edit_sheet(Edits *edits, const char *path, SheetFile *file) {
  Draft *draft = &edits->draft;
  Intake intake = draft->network->intake;
  bool done = read_sheet_file(path, (SheetChoice){.is_header = has_ends}, intake, file, draft->error);
  SheetText text = text_of_sheet(file);
  draft->file = file->file;
  if (done && edits->options.ends.count == 2 &&
      !has_header(&text, intake.rules, has_ends, edits->options.ends.items))
    edits->options.ends = (ListOption){0};
  bool had_filtered_rows = draft->network->has_filtered_rows;
  done = done && read_link_sheet(draft, &text) && cast_edits(edits);
  draft->network->has_filtered_rows = had_filtered_rows;
  return done;
}

void enter_row(Edits *edits, uint32_t row) {
  edits->row = row;
  set_edit_origin(edits, format_string("%s:%u", edits->draft.file, edits->draft.edges.items[row].line));
}

const char *cell_of(const Edits *edits, Role role) {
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

CableEnd end_of_row(const Edits *edits, int side) {
  CableEnd end = find_cable_end(edits->draft.network,
                                draft_id(&edits->draft, edits->draft.edges.items[edits->row].ends[side]));
  end.port = *end.port ? end.port : cell_of(edits, ROLE_SOURCE_PORT + side);
  return end;
}

SwitchIndex list_links_of_row(Edits *edits, bool is_way_back, Handles *links) {
  CableEnd ends[] = {end_of_row(edits, 0), end_of_row(edits, 1)};
  size_t kept = links->count = 0;
  list_links_between(edits->network->topology, ends[is_way_back], ends[!is_way_back], links);
  FOR_EACH (link, *links)
    if (!has_other_identifier(edits, *link))
      links->items[kept++] = *link;
  links->count = kept;
  return ends[!is_way_back].at;
}

bool refuse_row(Edits *edits) {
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

bool edit_link_of_row(Edits *edits, LinkIndex link, SwitchIndex end, bool is_way_back) {
  return (edits->network->topology->links.items[link].to == end ? edit_link : edit_across_lan)(edits, link,
                                                                                               is_way_back);
}
