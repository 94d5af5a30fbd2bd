#include "master/input/workbook/sheet_file.h"

#include "common/base/input.h"
#include "master/input/sheets/names.h"
#include "master/input/workbook/workbook.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// A sheet's name cannot hold a colon.
size_t file_length_in(const char *path) {
  enum { EXTENSION_SIZE = sizeof ".xlsx" - 1 };
  const char *colon = strrchr(path, ':');
  bool names_sheet = colon && colon - path > EXTENSION_SIZE &&
                     strncasecmp(colon - EXTENSION_SIZE, ".xls", EXTENSION_SIZE - 1) == 0 &&
                     access(path, F_OK) != 0;
  return names_sheet ? (size_t)(colon - path) : strlen(path);
}

static bool is_pipe(const char *path) {
  struct stat status;
  return strcmp(path, "-") == 0 || (stat(path, &status) == 0 && !S_ISREG(status.st_mode));
}

static bool read_pipe(const char *path, Interner *pipes, Bytes *content, Error *error) {
  uint32_t *kept = interned_note(pipes, intern(pipes, path, strlen(path) + 1));
  if (*kept == NO_HANDLE) {
    if (!read_input(path, content, error))
      return false;
    *kept = intern(pipes, content->items, content->count);
    return true;
  }
  bytes_append(content, interned_bytes(pipes, *kept), interned_size(pipes, *kept) + 1);
  content->count--;
  return true;
}

bool read_file_of(const char *path, Interner *pipes, Bytes *content, Error *error) {
  char *file = format_string("%.*s", (int)file_length_in(path), path);
  bool done =
      pipes && is_pipe(file) ? read_pipe(file, pipes, content, error) : read_input(file, content, error);
  free(file);
  return done;
}

static const Worksheet *find_named_sheet(Workbook *book, const char *name) {
  Suggestion suggestion = {.wanted = name};
  FOR_EACH (sheet, book->sheets) {
    if (is_same_in_any_case(sheet->name, name))
      return sheet;
    suggestion_offer(&suggestion, sheet->name);
  }
  unknown_name(book->error, "sheet", &suggestion);
  error_prefix(book->error, "%s: ", book->file);
  return NULL;
}

typedef struct {
  const Worksheet *chosen, *second_best, *first_filled;
  VECTOR(const char *) rivals; // the later sheets that would do too
} Candidates;

static bool try_sheet(Workbook *book, const Worksheet *sheet, SheetChoice choice, ColumnRules *rules,
                      Candidates *candidates) {
  enum { PREVIEWED_ROWS = 128 }; // a few more than a title may have
  SheetFile preview;
  bool done = read_worksheet(book, sheet, PREVIEWED_ROWS, &preview, &(size_t){0});
  SheetText text = text_of_sheet(&preview);
  if (!candidates->first_filled && text.text[strspn(text.text, "\n")])
    candidates->first_filled = sheet;
  if (!candidates->second_best && choice.is_second_best &&
      has_header(&text, rules, choice.is_second_best, choice.context))
    candidates->second_best = sheet;
  if (done && has_header(&text, rules, choice.is_header, choice.context)) {
    if (!candidates->chosen)
      candidates->chosen = sheet;
    else
      PUSH(candidates->rivals, sheet->name);
  }
  sheet_file_release(&preview);
  return done;
}

// If no sheet has the header, the reader gets the first that has cells: it may do without one, or say why
// not.
static const Worksheet *choose_sheet(Workbook *book, SheetChoice choice, Intake intake) {
  Candidates candidates = {0};
  bool done = true;
  FOR_EACH (sheet, book->sheets)
    done = done && (sheet->is_hidden || try_sheet(book, sheet, choice, intake.rules, &candidates));
  if (candidates.rivals.count) {
    char *names = list_in_quotes(candidates.rivals.items, candidates.rivals.count);
    intake_warn(&intake, "%s: only the sheet '%s' is read, though %s would do too; name one as in '%s:%s'",
                book->file, candidates.chosen->name, names, book->file, candidates.chosen->name);
    free(names);
  }
  RELEASE(candidates.rivals);
  const Worksheet *order[] = {candidates.chosen, candidates.second_best, candidates.first_filled,
                              book->sheets.items};
  for (size_t i = 0; done && i < LENGTH(order); i++)
    if (order[i])
      return order[i];
  return NULL;
}

static bool take_sheet(const char *path, const Bytes *content, SheetChoice choice, Intake intake,
                       SheetFile *text, Error *error) {
  size_t length = file_length_in(path);
  char *file = path[length] ? format_string("%.*s", (int)length, path) : copy_string(name_of_input(path));
  Workbook book;
  const Worksheet *sheet = NULL;
  if (workbook_open(&book, file, content, error))
    sheet = path[length] ? find_named_sheet(&book, path + length + 1) : choose_sheet(&book, choice, intake);
  size_t hidden_rows = 0;
  bool done = sheet && read_worksheet(&book, sheet, MOST_WORKSHEET_ROWS, text, &hidden_rows);
  if (done && hidden_rows)
    intake_warn(&intake, "%s: %zu hidden %s read too; --where leaves rows out", text->file, hidden_rows,
                hidden_rows == 1 ? "row is" : "rows are");
  workbook_close(&book);
  free(file);
  return done;
}

bool sheet_file_from(const char *path, Bytes *content, SheetChoice choice, Intake intake, SheetFile *sheet,
                     Error *error) {
  *sheet = (SheetFile){0};
  if (is_zip_archive(content)) {
    bool done = take_sheet(path, content, choice, intake, sheet, error);
    RELEASE(*content);
    return done;
  }
  *sheet = (SheetFile){.file = copy_string(name_of_input(path)), .content = *content};
  *content = (Bytes){0};
  if (path[file_length_in(path)])
    return bad_input(error, "%s: the file is no workbook, so it has no sheets", path);
  return decode_text(sheet->file, &sheet->content, error);
}

bool read_sheet_file(const char *path, SheetChoice choice, Intake intake, SheetFile *sheet, Error *error) {
  Bytes content = {0};
  *sheet = (SheetFile){0};
  bool done = read_file_of(path, intake.pipes, &content, error) &&
              sheet_file_from(path, &content, choice, intake, sheet, error);
  RELEASE(content);
  return done;
}
