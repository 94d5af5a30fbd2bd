// Turns a worksheet's cells into typed text:
//
//   <row r="2"><c r="A2" t="s"><v>0</v></c><c r="C2" s="1"><v>0.25</v></c></row>      Bern||25%
#include "master/input/workbook/workbook.h"

#include "common/base/input.h"
#include "master/input/sheets/rows.h"
#include "master/input/workbook/number_formats.h"

#include <ctype.h>
#include <string.h>

// Columns count from 0, and rows from 1.
typedef struct {
  size_t row, column;
} Place;

// Only the first column of a merged range has its value.
typedef struct {
  Place top;
  size_t last_row;
} Merge;

// By column: a merge that the current row is in.
typedef struct {
  size_t last_row;
  size_t start, size; // of its cell in the text
} Repeat;

typedef struct {
  Workbook *book;
  SheetFile *out;
  size_t last_row, hidden_rows;
  Place at;      // of the current cell
  Place written; // where the text has come to
  size_t next_column;
  bool is_past_cells; // where drawings use some of the same names
  bool is_row_hidden, is_phonetic, has_formula, has_value;
  char type; // the first letter of the cell's, but 'S' for a shared string
  size_t style;
  Bytes value;
  VECTOR(Merge) merges; // they follow the cells, so it takes a second pass to heed them
  bool heeds_merges;
  size_t next_merge;
  VECTOR(Repeat) repeats;
} Reader;

static bool refuse(Reader *reader, const char *flaw) {
  return bad_input(reader->book->error, "%s:%zu: %s", reader->out->file, reader->at.row, flaw);
}

// Reads "AB12". Returns what follows it.
static const char *read_place(const char *text, Place *place) {
  size_t column = 0;
  for (; isalpha((unsigned char)*text) && column <= MOST_COLUMNS; text++)
    column = 26 * column + (size_t)(toupper((unsigned char)*text) - 'A' + 1);
  size_t row = 0;
  for (; isdigit((unsigned char)*text) && row <= MOST_WORKSHEET_ROWS; text++)
    row = 10 * row + (size_t)(*text - '0');
  *place = (Place){row, column - 1};
  return text;
}

static bool move_to(Reader *reader, size_t column) {
  Bytes *text = &reader->out->content;
  size_t count = column - reader->written.column;
  memset(RESERVE(*text, text->count + count) + text->count, TYPED_SEPARATOR, count);
  text->count += count;
  reader->written.column = column;
  return text->count <= LARGEST_INPUT || refuse(reader, "the sheet's text is larger than the limit of 1 GiB");
}

// Writes the merged cells of this row that come before a column.
static bool repeat_merged_cells(Reader *reader, size_t end) {
  Bytes *text = &reader->out->content;
  for (size_t column = reader->next_column; column < end && column < reader->repeats.count; column++) {
    Repeat repeat = reader->repeats.items[column];
    if (repeat.last_row < reader->at.row)
      continue;
    if (!move_to(reader, column))
      return false;
    RESERVE(*text, text->count + repeat.size);
    bytes_append(text, text->items + repeat.start, repeat.size);
    reader->next_column = column + 1;
  }
  return true;
}

static void note_merge(Reader *reader, size_t start) {
  for (; reader->next_merge < reader->merges.count; reader->next_merge++) {
    const Merge *merge = &reader->merges.items[reader->next_merge];
    Place at = reader->at;
    if (merge->top.row > at.row || (merge->top.row == at.row && merge->top.column > at.column))
      return;
    if (merge->top.row < at.row || merge->top.column < at.column)
      continue;
    while (reader->repeats.count <= at.column)
      PUSH(reader->repeats, (Repeat){0});
    reader->repeats.items[at.column] = (Repeat){merge->last_row, start, reader->out->content.count - start};
  }
}

static bool write_cell(Reader *reader, const char *cell, size_t length) {
  if (!length || reader->at.column < reader->next_column || reader->at.column >= MOST_COLUMNS)
    return !length || refuse(reader, "the workbook is damaged: a cell is out of place");
  if (!repeat_merged_cells(reader, reader->at.column) || !move_to(reader, reader->at.column))
    return false;
  size_t start = reader->out->content.count;
  append_typed_cell(&reader->out->content, cell, length);
  reader->next_column = reader->at.column + 1;
  reader->hidden_rows += reader->is_row_hidden;
  reader->is_row_hidden = false;
  if (reader->heeds_merges)
    note_merge(reader, start);
  return true;
}

static bool close_cell(Reader *reader) {
  const Workbook *book = reader->book;
  PUSH(reader->value, 0);
  const char *value = (const char *)reader->value.items;
  char spelt[NUMBER_TEXT_SIZE];
  if (!*value) {
    bool is_empty_text = reader->type == 's' && reader->has_value;
    value = reader->has_formula && !is_empty_text ? UNCALCULATED : "";
  } else if (reader->type == 'S') {
    size_t index = strtoul(value, NULL, 10);
    if (index >= book->string_ends.count)
      return refuse(reader, "the workbook is damaged: a cell names a string that it lacks");
    size_t start = index ? book->string_ends.items[index - 1] : 0;
    return write_cell(reader, (const char *)book->strings.items + start,
                      book->string_ends.items[index] - start);
  } else if (reader->type == 'b') {
    value = *value == '0' ? "FALSE" : "TRUE";
  } else if (reader->type == 'n') {
    Shown shown = reader->style < book->styles.count ? book->styles.items[reader->style] : SHOWN_PLAIN;
    value = spell_number(value, shown, book->counts_from_1904, spelt);
  }
  return write_cell(reader, value, strlen(value));
}

static void open_cell(Reader *reader, const char **attributes) {
  Place place = {0, reader->at.column + 1};
  reader->type = 'n';
  reader->style = reader->value.count = 0;
  reader->has_formula = reader->has_value = false;
  for (; *attributes; attributes += 2) {
    const char *value = attributes[1];
    switch (attributes[0][1] ? '\0' : attributes[0][0]) {
    case 'r': read_place(value, &place); break;
    case 's': reader->style = strtoul(value, NULL, 10); break;
    case 't': reader->type = (char)(strcmp(value, "s") == 0 ? 'S' : *value); break;
    default: break;
    }
  }
  reader->at.column = place.column;
}

static bool open_row(Reader *reader, const char **attributes) {
  const char *number = attribute_of(attributes, "r");
  const char *hidden = attribute_of(attributes, "hidden");
  size_t row = number ? strtoul(number, NULL, 10) : reader->at.row + 1;
  if (row <= reader->at.row || row > MOST_WORKSHEET_ROWS)
    return refuse(reader, "the workbook is damaged: the next row is out of place");
  reader->at = (Place){row, SIZE_MAX};
  reader->is_row_hidden = hidden && (*hidden == '1' || *hidden == 't');
  for (; reader->written.row < row && row <= reader->last_row; reader->written.row++)
    PUSH(reader->out->content, '\n');
  reader->written.column = reader->next_column = 0;
  return row <= reader->last_row;
}

static void add_merge(Reader *reader, const char *range) {
  Merge merge;
  Place bottom;
  const char *rest = read_place(range ? range : "", &merge.top);
  read_place(rest + (*rest == ':'), &bottom);
  merge.last_row = bottom.row;
  if (bottom.row > merge.top.row && !reader->heeds_merges)
    PUSH(reader->merges, merge);
}

static bool on_open(void *context, const char *element, const char **attributes) {
  Reader *reader = context;
  if (reader->is_past_cells) {
    if (strcmp(element, "mergeCell") == 0)
      add_merge(reader, attribute_of(attributes, "ref"));
    return true;
  }
  if (!element[1]) {
    reader->has_formula |= *element == 'f';
    if (*element == 'c')
      open_cell(reader, attributes);
    return true;
  }
  if (strcmp(element, "row") == 0)
    return open_row(reader, attributes);
  reader->is_phonetic |= strcmp(element, "rPh") == 0;
  return true;
}

static bool on_close(void *context, const char *element, const char *text, size_t length) {
  Reader *reader = context;
  if (reader->is_past_cells)
    return true;
  if (element[1]) {
    reader->is_past_cells = strcmp(element, "sheetData") == 0;
    reader->is_phonetic &= strcmp(element, "rPh") != 0;
    return strcmp(element, "row") != 0 || repeat_merged_cells(reader, MOST_COLUMNS);
  }
  reader->has_value |= *element == 'v';
  if (*element == 'v' && (reader->type == 'n' || reader->type == 'S'))
    bytes_append(&reader->value, text, length);
  else if ((*element == 'v' || *element == 't') && !reader->is_phonetic)
    append_escaped_text(&reader->value, text, length);
  return *element != 'c' || close_cell(reader);
}

static int order_merges(const void *a, const void *b) {
  const Place *first = &((const Merge *)a)->top;
  const Place *second = &((const Merge *)b)->top;
  return first->row != second->row ? ORDER(first->row, second->row) : ORDER(first->column, second->column);
}

static bool read_cells(Reader *reader, const Worksheet *sheet) {
  reader->out->content.count = reader->hidden_rows = 0;
  reader->at = (Place){0};
  reader->is_past_cells = false;
  reader->written = (Place){.row = 1};
  return read_part(reader->book->package, sheet->part, (PartReader){on_open, on_close, reader});
}

bool read_worksheet(Workbook *book, const Worksheet *sheet, size_t last_row, SheetFile *text,
                    size_t *hidden_rows) {
  *text = (SheetFile){.file = format_string("%s:%s", book->file, sheet->name), .is_typed = true};
  Reader reader = {.book = book, .out = text, .last_row = last_row};
  bool done = read_cells(&reader, sheet);
  if (done && reader.merges.count) {
    qsort(reader.merges.items, reader.merges.count, sizeof(Merge), order_merges);
    reader.heeds_merges = true;
    done = read_cells(&reader, sheet);
  }
  end_sheet_file(text);
  *hidden_rows = reader.hidden_rows;
  RELEASE(reader.value);
  RELEASE(reader.merges);
  RELEASE(reader.repeats);
  return done;
}
