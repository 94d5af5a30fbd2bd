// Follows the package's relationships to the workbook, and from there to its sheets, strings and styles.
#include "master/input/workbook/workbook.h"

#include "common/base/interner.h"
#include "master/input/workbook/number_formats.h"

#include <string.h>

bool is_zip_archive(const Bytes *content) {
  return content->count >= 4 && memcmp(content->items, "PK\3\4", 4) == 0;
}

typedef struct {
  Workbook *book;
  const char *folder; // of the part whose relationships these are, with its final slash
  Interner ids;
  VECTOR(const char *) worksheets; // by identifier
  const char *document, *strings, *styles;
} Relationships;

static const char *keep(Workbook *book, char *text) {
  const char *kept = arena_copy_text(&book->names, text, strlen(text));
  free(text);
  return kept;
}

static bool on_relationship(void *context, const char *element, const char **attributes) {
  (void)element;
  Relationships *related = context;
  const char *id = attribute_of(attributes, "Id");
  const char *type = attribute_of(attributes, "Type");
  const char *target = attribute_of(attributes, "Target");
  if (!id || !type || !target || !(type = strrchr(type, '/')))
    return true;
  const char *part = keep(
      related->book, format_string("%s%s", *target == '/' ? "" : related->folder, target + (*target == '/')));
  related->document = strcmp(type, "/officeDocument") == 0 ? part : related->document;
  related->strings = strcmp(type, "/sharedStrings") == 0 ? part : related->strings;
  related->styles = strcmp(type, "/styles") == 0 ? part : related->styles;
  if (strcmp(type, "/worksheet") == 0 && intern(&related->ids, id, strlen(id)) == related->worksheets.count)
    PUSH(related->worksheets, part);
  return true;
}

// `part` is "" for those of the package itself.
static bool read_relationships(Relationships *related, const char *part) {
  Workbook *book = related->book;
  const char *name = strrchr(part, '/') ? strrchr(part, '/') + 1 : part;
  related->folder = keep(book, format_string("%.*s", (int)(name - part), part));
  const char *list = keep(book, format_string("%s_rels/%s.rels", related->folder, name));
  return !package_has(book->package, list) ||
         read_part(book->package, list, (PartReader){.on_open = on_relationship, .context = related});
}

static bool on_workbook_element(void *context, const char *element, const char **attributes) {
  Relationships *related = context;
  Workbook *book = related->book;
  const char *epoch = attribute_of(attributes, "date1904");
  const char *name = attribute_of(attributes, "name");
  const char *id = attribute_of(attributes, "id");
  const char *state = attribute_of(attributes, "state");
  book->counts_from_1904 |= epoch && (*epoch == '1' || *epoch == 't');
  uint32_t found =
      name && id && strcmp(element, "sheet") == 0 ? interner_find(&related->ids, id, strlen(id)) : NO_HANDLE;
  if (found != NO_HANDLE)
    PUSH(book->sheets, (Worksheet){keep(book, copy_string(name)), related->worksheets.items[found],
                                   state && strcmp(state, "visible") != 0});
  return true;
}

void append_escaped_text(Bytes *out, const char *text, size_t length) {
  enum { ESCAPE_SIZE = sizeof "_x000D_" - 1 };
  const char *end = text + length;
  for (const char *mark;
       (mark = memmem(text, (size_t)(end - text), "_x00", 4)) && end - mark >= ESCAPE_SIZE;) {
    bool is_control = strchr("01", mark[4]) && mark[ESCAPE_SIZE - 1] == '_';
    bool is_underscore = strncmp(mark + 4, "5F_", 3) == 0;
    bytes_append(out, text, (size_t)(mark - text));
    PUSH(*out, is_control ? ' ' : '_');
    text = mark + (is_control || is_underscore ? ESCAPE_SIZE : 1);
  }
  bytes_append(out, text, (size_t)(end - text));
}

typedef struct {
  Workbook *book;
  bool is_phonetic; // inside a guide to pronunciation, which is not part of the text
} Strings;

static bool on_string_open(void *context, const char *element, const char **attributes) {
  (void)attributes;
  ((Strings *)context)->is_phonetic |= strcmp(element, "rPh") == 0;
  return true;
}

static bool on_string_close(void *context, const char *element, const char *text, size_t length) {
  Strings *strings = context;
  Workbook *book = strings->book;
  if (strcmp(element, "t") == 0 && !strings->is_phonetic)
    append_escaped_text(&book->strings, text, length);
  else if (strcmp(element, "si") == 0)
    PUSH(book->string_ends, (uint32_t)book->strings.count);
  strings->is_phonetic &= strcmp(element, "rPh") != 0;
  return true;
}

static bool read_contents(Workbook *book, Relationships *related) {
  if (!read_relationships(related, ""))
    return false;
  const char *document = related->document;
  if (document && strcasestr(document, ".xml") &&
      !(read_relationships(related, document) &&
        read_part(book->package, document, (PartReader){.on_open = on_workbook_element, .context = related})))
    return false;
  if (!book->sheets.count)
    return bad_input(book->error,
                     "%s: this is a zip archive, but no .xlsx workbook; save it as .xlsx or as CSV",
                     book->file);
  return (!related->styles || read_styles(book->package, related->styles, &book->styles)) &&
         (!related->strings ||
          read_part(book->package, related->strings,
                    (PartReader){on_string_open, on_string_close, &(Strings){.book = book}}));
}

bool workbook_open(Workbook *book, const char *file, const Bytes *archive, Error *error) {
  *book = (Workbook){.file = file, .error = error, .package = package_open(file, archive, error)};
  RESERVE(book->strings, 1);
  Relationships related = {.book = book};
  bool done = book->package && read_contents(book, &related);
  interner_release(&related.ids);
  RELEASE(related.worksheets);
  return done;
}

void workbook_close(Workbook *book) {
  if (book->package)
    package_close(book->package);
  RELEASE(book->sheets);
  arena_release(&book->names);
  RELEASE(book->strings);
  RELEASE(book->string_ends);
  RELEASE(book->styles);
}
