// Rows are held back, since any of them may add a column to the heading.
#include "master/output/report/number_text.h"
#include "master/output/report/text.h"
#include "master/output/report/writer_format.h"

#include <string.h>

// An open object or array.
typedef struct {
  size_t outer_length; // of the path around it
  size_t item_count;
} Container;

typedef struct {
  Writer writer;
  FILE *out;
  Interner columns;
  uint32_t next_column; // the one after that of the last cell, which the next cell is likely to be in
  Bytes path;           // the keys of the open containers
  VECTOR(Container) containers;
  Bytes texts;          // the cells of all rows, each with its NUL; it starts with an empty one
  VECTOR(size_t) cells; // row after row: where each column's text starts
  VECTOR(size_t) row_starts;
} CsvWriter;

// Returns the length that it had.
static size_t extend_path(CsvWriter *csv, const char *key) {
  size_t length = csv->path.count;
  Numeral position = key ? (Numeral){""} : count_text(++LAST(csv->containers).item_count);
  key = key ? key : position.text;
  bytes_append(&csv->path, "_", length > 0);
  bytes_append(&csv->path, key, strlen(key));
  return length;
}

static void begin(Writer *writer, const char *key, bool is_array) {
  (void)is_array;
  CsvWriter *csv = (CsvWriter *)writer;
  bool is_row = !csv->containers.count;
  if (is_row) {
    PUSH(csv->row_starts, csv->cells.count);
    csv->next_column = 0;
  }
  PUSH(csv->containers, {is_row ? 0 : extend_path(csv, key), 0});
}

static void end(Writer *writer, bool is_array) {
  (void)is_array;
  CsvWriter *csv = (CsvWriter *)writer;
  csv->path.count = POP(csv->containers).outer_length;
}

static uint32_t column_of_path(CsvWriter *csv) {
  uint32_t column = csv->next_column;
  if (column >= interner_count(&csv->columns) || interned_size(&csv->columns, column) != csv->path.count ||
      memcmp(interned_bytes(&csv->columns, column), csv->path.items, csv->path.count) != 0)
    column = intern(&csv->columns, csv->path.items, csv->path.count);
  csv->next_column = column + 1;
  return column;
}

static void put(Writer *writer, const char *key, ScalarKind kind, const char *text) {
  CsvWriter *csv = (CsvWriter *)writer;
  size_t length = kind == SCALAR_VALUE ? csv->path.count : extend_path(csv, key);
  size_t cell = LAST(csv->row_starts) + column_of_path(csv);
  csv->path.count = length;
  while (csv->cells.count <= cell)
    PUSH(csv->cells, 0);
  csv->cells.items[cell] = csv->texts.count;
  bytes_append(&csv->texts, text, strlen(text) + 1);
}

static void write_cell(const char *text, size_t column, FILE *out) {
  const char *visible = text + strspn(text, " \n");
  if (column)
    putc_unlocked(',', out);
  write_csv_cell(text, (CellMarks){.guard = *visible && strchr("=+-@\t\r", *visible)}, out);
}

static void finish(Writer *writer) {
  CsvWriter *csv = (CsvWriter *)writer;
  uint32_t width = interner_count(&csv->columns);
  for (uint32_t column = 0; column < width; column++)
    write_cell(interned_bytes(&csv->columns, column), column, csv->out);
  putc_unlocked('\n', csv->out);
  PUSH(csv->row_starts, csv->cells.count);
  for (const size_t *start = csv->row_starts.items; start < &LAST(csv->row_starts); start++) {
    for (size_t column = 0; column < width; column++) {
      size_t text = start[0] + column < start[1] ? csv->cells.items[start[0] + column] : 0;
      write_cell((const char *)csv->texts.items + text, column, csv->out);
    }
    putc_unlocked('\n', csv->out);
  }
  interner_release(&csv->columns);
  RELEASE(csv->path);
  RELEASE(csv->containers);
  RELEASE(csv->texts);
  RELEASE(csv->cells);
  RELEASE(csv->row_starts);
  free(csv);
}

Writer *csv_writer_new(FILE *out) {
  CsvWriter *csv = allocate(1, sizeof *csv);
  *csv = (CsvWriter){{begin, end, put, finish}, .out = out};
  PUSH(csv->texts, 0);
  return &csv->writer;
}
