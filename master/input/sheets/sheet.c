// A sheet's columns, and its messages.
#include "master/input/sheets/sheet.h"

#include "master/input/sheets/names.h"

#include <string.h>

bool sheet_locate(Sheet *sheet) {
  return error_prefix(sheet->error, "%s:%zu: ", sheet->file, sheet_line(sheet));
}

bool sheet_locate_cell(Sheet *sheet, size_t column) {
  const char *title = sheet_title(sheet, column);
  error_prefix(sheet->error, "%.*s: ", quoted_length(title), title);
  return sheet_locate(sheet);
}

bool sheet_refuse(Sheet *sheet, const char *format, ...) {
  if (sheet->error->message)
    return false;
  va_list arguments;
  va_start(arguments, format);
  *sheet->error = (Error){STATUS_BAD_INPUT, format_string_from(format, arguments)};
  va_end(arguments);
  return sheet_locate(sheet);
}

bool sheet_refuse_twins(Sheet *sheet, size_t first, size_t second) {
  return sheet_refuse(sheet, "columns %zu and %zu, '%s' and '%s', mean the same; --rename or --ignore one%s",
                      first + 1, second + 1, sheet->columns.items[first].original,
                      sheet->columns.items[second].original,
                      sheet->takes_columns_flag ? ", or name all with --columns" : "");
}

const char *sheet_title(const Sheet *sheet, size_t column) {
  return column < sheet->columns.count ? sheet->columns.items[column].title : "";
}

void sheet_use_column(Sheet *sheet, size_t column, CellKind kind, const char *meaning) {
  if (column >= sheet->columns.count)
    return;
  if (kind >= CELLS_NUMBER && sheet->columns.items[column].kind < CELLS_NUMBER)
    PUSH(sheet->numeric, (uint32_t)column);
  sheet->columns.items[column].kind = kind;
  sheet->columns.items[column].meaning = meaning;
}

// The first spelling is the column's own name, so `destination` beside `to` is no twin of it.
static bool find_column(Sheet *sheet, const char *spellings, bool is_own_name, size_t *found) {
  for (size_t column = 0; column < sheet->columns.count; column++) {
    SheetColumn *entry = &sheet->columns.items[column];
    if (is_own_name
            ? !is_title_with_unit(entry->title, spellings, first_spelling(spellings).length, &entry->unit)
            : entry->kind || !title_matches(entry->title, spellings, &entry->unit))
      continue;
    if (*found != NO_COLUMN)
      sheet_refuse_twins(sheet, *found, column);
    *found = column;
  }
  return *found != NO_COLUMN;
}

size_t sheet_column(Sheet *sheet, const char *spellings, CellKind kind) {
  size_t found = NO_COLUMN;
  if (find_column(sheet, spellings, true, &found) || find_column(sheet, spellings, false, &found))
    sheet_use_column(sheet, found, kind,
                     arena_copy_text(&sheet->titles, spellings, first_spelling(spellings).length));
  return found;
}

ColumnEntry sheet_column_entry(const Sheet *sheet, size_t column) {
  const SheetColumn *own = &sheet->columns.items[column];
  ColumnEntry entry = {.title = own->original, .meaning = own->meaning, .sample = own->sample};
  if (own->kind >= CELLS_NUMBER)
    entry.unit = own->unit;
  if (!own->kind && own->is_filtered)
    entry.meaning = "filter for --where";
  else if (!own->kind && own->is_index)
    judge_unread_column(&entry, "index");
  else if (!own->kind)
    judge_unread_column(&entry, own->is_ignored ? NULL : own->title);
  return entry;
}

void sheet_account(Sheet *sheet, const char *known) {
  ColumnEntries entries = {0};
  for (size_t column = 0; column < sheet->columns.count; column++)
    if (*sheet_title(sheet, column) || sheet->columns.items[column].sample)
      PUSH(entries, sheet_column_entry(sheet, column));
  account_for_columns(&sheet->intake, sheet->file, &entries, known);
  RELEASE(entries);
}
