#include "master/input/risks/group_sheet.h"

#include "common/base/suggestion.h"
#include "master/input/sheets/failure_columns.h"

#include <string.h>

static const char GROUP[] = "group|srlg|shared_risk_group|risk_group|group_name|srlg_name|srlg_id|group_id";

// The groups of the sheet, in its order.
typedef struct {
  Interner names; // each one's note is its line
  Handles fails;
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
  uint32_t row = intern(&rows->names, name, strlen(name));
  if (row < rows->fails.count)
    return rows->fails.items[row] == fail ||
           sheet_refuse(sheet, "the group '%s' has another probability on line %u", name,
                        *interned_note(&rows->names, row));
  *interned_note(&rows->names, row) = (uint32_t)sheet_line(sheet);
  PUSH(rows->fails, fail);
  return true;
}

static bool read_rows(const char *file, const char *text, const char *fail_from, Rationals *table,
                      GroupRows *rows, Error *error) {
  Sheet sheet;
  FailureColumns columns;
  if (sheet_open_text(&sheet, file, text, &(SheetLayout){.what = "a list of groups", .needed = {GROUP}},
                      error)) {
    size_t name_column = sheet_column(&sheet, GROUP, CELLS_TEXT);
    bool ok = find_failure_columns(&sheet, fail_from, &columns);
    while (ok && sheet_next(&sheet))
      ok = read_row(&sheet, name_column, &columns, table, rows);
  }
  sheet_close(&sheet);
  return !error->message;
}

bool refuse_group(const NetworkInput *network, size_t group, const char *remedy, Error *error) {
  const Srlg *srlg = &network->topology->srlgs.items[group];
  bad_input(error, "`srlg` names the group '%s'%s", srlg->name, remedy);
  return srlg->line ? error_prefix(error, "%s:%u: ", network->source, srlg->line)
                    : error_prefix(error, "%s: ", network->source);
}

static bool refuse_missing_group(const char *file, const GroupRows *rows, const NetworkInput *network,
                                 size_t group, Error *error) {
  Suggestion suggestion = {.wanted = network->topology->srlgs.items[group].name};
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
  for (size_t group = 0; group < network->topology->srlgs.count; group++) {
    const char *name = network->topology->srlgs.items[group].name;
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
               rows->fails.count - network->topology->srlgs.count, rows->fails.count));
      break;
    }
  return true;
}

bool read_group_sheet(const char *file, const char *text, const char *fail_from, NetworkInput *network,
                      Rational *fails, Error *error) {
  GroupRows rows = {0};
  bool ok = read_rows(file, text, fail_from, network->rationals, &rows, error) &&
            match_groups(file, &rows, network, fails, error);
  interner_release(&rows.names);
  RELEASE(rows.fails);
  return ok;
}
