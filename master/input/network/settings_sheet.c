#include "master/input/network/settings_sheet.h"

#include "common/base/memo.h"
#include "master/input/draft/service_titles.h"
#include "master/input/network/edit_rows.h"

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
    uint32_t row = (uint32_t)(is_way_back ? turn : turn - count);
    enter_row(edits, row);
    SwitchIndex end = list_links_of_row(edits, is_way_back, &links);
    if (is_way_back)
      has_way_back[row] = links.count;
    else
      done = (links.count || has_way_back[row] || refuse_row(edits)) && check_status(edits);
    FOR_EACH (link, links)
      done = done && (is_way_back || check_agreement(edits, *link, &earlier_rows)) &&
             edit_link_of_row(edits, *link, end, is_way_back);
  }
  memo_release(&earlier_rows);
  RELEASE(links);
  free(has_way_back);
  return done;
}

bool apply_settings_sheet(Edits *edits, const char *path) {
  Draft *draft = &edits->draft;
  SheetFile file;
  bool done = read_edit_sheet(edits, path, &file) && apply_rows(edits);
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
