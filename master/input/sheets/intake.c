#include "master/input/sheets/intake.h"

#include "master/input/sheets/harmless_titles.h"
#include "master/input/sheets/names.h"

#include <string.h>

enum { MOST_LISTED = 24 };

void ledger_release(Ledger *ledger) {
  RELEASE(ledger->columns);
  RELEASE(ledger->omitted);
  arena_release(&ledger->texts);
}

void intake_warn(const Intake *intake, const char *format, ...) {
  if (!intake->warnings)
    return;
  va_list arguments;
  va_start(arguments, format);
  PUSH(*intake->warnings, format_string_from(format, arguments));
  va_end(arguments);
}

static const char *keep(Ledger *ledger, const char *text) {
  return text ? arena_copy_text(&ledger->texts, text, strlen(text)) : NULL;
}

void record_column(const Intake *intake, const char *file, ColumnEntry entry) {
  Ledger *ledger = intake->ledger;
  if (!ledger)
    return;
  entry.file = keep(ledger, file);
  entry.title = keep(ledger, entry.title);
  entry.meaning = keep(ledger, entry.meaning);
  entry.sample = keep(ledger, entry.sample);
  PUSH(ledger->columns, entry);
}

void record_omitted_rows(const Intake *intake, const char *file, size_t count, const char *reason) {
  if (intake->ledger && count)
    PUSH(intake->ledger->omitted, (OmittedRows){keep(intake->ledger, file), reason, count});
}

void judge_unread_column(ColumnEntry *entry, const char *title) {
  if (!title)
    entry->meaning = "to be ignored";
  else if (is_harmless_title(title))
    entry->meaning = "a name or a note";
  else
    entry->meaning = entry->sample ? NULL : "empty";
  entry->use = entry->meaning ? COLUMN_HARMLESS : COLUMN_UNREAD;
}

char *list_in_quotes(const char *const *names, size_t count) {
  char *text;
  size_t size;
  FILE *out = open_memory_stream(&text, &size);
  for (size_t i = 0; i < count && i < MOST_LISTED; i++)
    fprintf(out, "%s'%.*s'", !i ? "" : i + 1 == count ? " and " : ", ", quoted_length(names[i]), names[i]);
  if (count > MOST_LISTED)
    fprintf(out, " and %zu more", count - MOST_LISTED);
  close_memory_stream(out);
  return text;
}

// As --ignore takes them, for a shell's single quotes.
static char *list_for_flag(const char *const *names, size_t count) {
  Bytes text = {0};
  for (size_t i = 0; i < count && i < MOST_LISTED; i++) {
    bytes_append(&text, ",", i > 0);
    for (const char *letter = names[i]; *letter; letter++) {
      bytes_append(&text, "\\", *letter == ',' || *letter == '\\');
      bytes_append(&text, "'\\'", *letter == '\'' ? 3 : 0);
      PUSH(text, (uint8_t)*letter);
    }
  }
  PUSH(text, 0);
  return (char *)text.items;
}

static void warn_of_unread(const Intake *intake, const char *file, const char *noun,
                           const char *const *titles, size_t count, const char *known) {
  char *listed = list_in_quotes(titles, count);
  char *ignored = list_for_flag(titles, count);
  intake_warn(
      intake,
      "%s: the %s%s %s %s not read; give --rename '%.*s=TITLE' with a title such as %s, or pick by it "
      "with --where, or give --ignore '%s'",
      file, noun, count > 1 ? "s" : "", listed, count > 1 ? "are" : "is", quoted_length(titles[0]), titles[0],
      known, ignored);
  free(listed);
  free(ignored);
}

void account_for_columns(const Intake *intake, const char *file, const ColumnEntries *columns,
                         const char *known) {
  VECTOR(const char *) unread = {0};
  FOR_EACH (entry, *columns) {
    record_column(intake, file, *entry);
    if (entry->use == COLUMN_UNREAD && !entry->is_warned_of)
      PUSH(unread, entry->title);
  }
  if (unread.count)
    warn_of_unread(intake, file, columns->items[0].owner ? "attribute" : "column", unread.items, unread.count,
                   known);
  RELEASE(unread);
}
