#include "master/input/risks/group_sheet.h"

#include "common/base/suggestion.h"
#include "common/network/bundles.h"
#include "master/input/risks/group_lists.h"
#include "master/input/sheets/end_columns.h"
#include "master/input/sheets/failure_columns.h"
#include "master/input/workbook/sheet_file.h"

#include <string.h>

static const char GROUP[] = "group|srlg|shared_risk_group|risk_group|group_name|srlg_name|srlg_id|group_id";

// The groups of the sheet, in its order.
typedef struct {
  Interner names; // each one's note is its line
  Handles fails;
  bool has_warned_of_inversion;
} GroupRows;

static bool read_row(Sheet *sheet, size_t name_column, const FailureColumns *columns, Rationals *table,
                     GroupRows *rows) {
  Rational fail = NO_RATIONAL;
  if (!sheet_failure(sheet, columns, table, &fail))
    return false;
  const char *name = sheet_name(sheet, name_column);
  if (!*name)
    return sheet_refuse(sheet, "the row names no group");
  if (fail == NO_RATIONAL)
    return sheet_refuse(sheet, "the group '%s' has no probability; write 0 if it never fails", name);
  if (!rows->has_warned_of_inversion &&
      looks_inverted(table, fail, sheet_title(sheet, columns->columns[FIGURE_NAMED]))) {
    rows->has_warned_of_inversion = true;
    intake_warn(&sheet->intake,
                "%s:%zu: the group '%s' is down %.4Lg%% of the time; if that is the chance that it is up, "
                "--rename its "
                "column",
                sheet->file, sheet_line(sheet), name, 100 * fraction_to_float(rational_value(table, fail)));
  }
  uint32_t row = intern(&rows->names, name, strlen(name));
  if (row < rows->fails.count)
    return rows->fails.items[row] == fail ||
           sheet_refuse(sheet, "the group '%s' has another probability on line %u", name,
                        *interned_note(&rows->names, row));
  *interned_note(&rows->names, row) = (uint32_t)sheet_line(sheet);
  PUSH(rows->fails, fail);
  return true;
}

static const SheetLayout LAYOUT = {.what = "a list of groups", .needed = {GROUP}};

static bool read_rows(const SheetText *text, const char *fail_from, NetworkInput *network, GroupRows *rows,
                      Error *error) {
  Sheet sheet = sheet_of(text, network->intake, error);
  FailureColumns columns;
  if (sheet_open(&sheet, &LAYOUT)) {
    size_t name_column = sheet_column(&sheet, GROUP, CELLS_TEXT);
    bool ok = find_failure_columns(&sheet, fail_from, &network->default_lifetime, &columns);
    while (ok && sheet_next(&sheet))
      ok = read_row(&sheet, name_column, &columns, network->rationals, rows);
    sheet_account(&sheet, "fail, mtbf or mttr");
  }
  sheet_close(&sheet);
  return !error->message;
}

bool refuse_group(const NetworkInput *network, size_t group, const char *remedy, Error *error) {
  const Srlg *srlg = &cabling_of(network->topology)->srlgs.items[group];
  bad_input(error, "`srlg` names the group '%s'%s", srlg->name, remedy);
  return srlg->line ? error_prefix(error, "%s:%u: ", network->source, srlg->line)
                    : error_prefix(error, "%s: ", network->source);
}

static bool refuse_missing_group(const char *file, const GroupRows *rows, const NetworkInput *network,
                                 size_t group, Error *error) {
  Suggestion suggestion = {.wanted = cabling_of(network->topology)->srlgs.items[group].name};
  for (uint32_t row = 0; row < rows->fails.count; row++)
    suggestion_offer(&suggestion, interned_bytes(&rows->names, row));
  char *hint = suggestion_hint(&suggestion);
  char *remedy = format_string(", which %s lacks%s", file, hint);
  refuse_group(network, group, remedy, error);
  free(remedy);
  free(hint);
  return false;
}

static bool match_groups(const char *file, GroupRows *rows, NetworkInput *network, Rational *fails,
                         Error *error) {
  for (size_t group = 0; group < cabling_of(network->topology)->srlgs.count; group++) {
    const char *name = cabling_of(network->topology)->srlgs.items[group].name;
    uint32_t row = interner_find(&rows->names, name, strlen(name));
    if (row >= rows->fails.count)
      return refuse_missing_group(file, rows, network, group, error);
    fails[group] = rows->fails.items[row];
    rows->fails.items[row] = NO_RATIONAL;
  }
  for (uint32_t row = 0; row < rows->fails.count; row++)
    if (rows->fails.items[row] != NO_RATIONAL) {
      PUSH(network->warnings,
           format_string(
               "%s:%u: no `srlg` in %s names the group '%s', so it takes nothing down (%zu of %zu groups)",
               file, *interned_note(&rows->names, row), network->source,
               (const char *)interned_bytes(&rows->names, row),
               rows->fails.count - cabling_of(network->topology)->srlgs.count, rows->fails.count));
      break;
    }
  return true;
}

bool read_group_sheet(const SheetText *text, const char *fail_from, NetworkInput *network, Handles *fails,
                      Error *error) {
  GroupRows rows = {0};
  bool ok = read_rows(text, fail_from, network, &rows, error);
  if (ok) {
    split_group_lists(network, &rows.names);
    fails->count = cabling_of(network->topology)->srlgs.count;
    ok = match_groups(text->file, &rows, network, RESERVE(*fails, fails->count), error);
  }
  interner_release(&rows.names);
  RELEASE(rows.fails);
  return ok;
}

// A workbook's list of links may have a column of groups and one of figures too, but it also has ends.
static bool lists_groups(Sheet *sheet, void *context) {
  return has_needed_columns(sheet, context) && !has_ends(sheet, NULL);
}

bool read_group_file(const char *path, const char *fail_from, NetworkInput *network, Handles *fails,
                     Error *error) {
  SheetFile file;
  bool is_read = read_sheet_file(path, (SheetChoice){.is_header = lists_groups, .context = (void *)&LAYOUT},
                                 network->intake, &file, error);
  SheetText text = text_of_sheet(&file);
  bool done = is_read && read_group_sheet(&text, fail_from, network, fails, error);
  sheet_file_release(&file);
  return done;
}
