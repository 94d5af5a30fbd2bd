#include "master/report/csv.h"

#include <string.h>

typedef struct {
  Interner columns;
  VECTOR(const Json *) cells; // of the current row, by column
  const char *path;           // of the value being flattened
} Sheet;

static void flatten(void *context, const char *key, const Json *value) {
  Sheet *sheet = context;
  const char *outer = sheet->path;
  bool is_the_value = strcmp(key, "value") == 0 && json_is_decimal(value);
  char *path = is_the_value ? copy_string(outer) : format_string("%s%s%s", outer, *outer ? "_" : "", key);
  sheet->path = path;
  if (json_is_object(value)) {
    json_for_each_member(value, flatten, sheet);
  } else if (json_is_array(value)) {
    for (size_t i = 0; i < json_length(value); i++) {
      char *position = format_string("%zu", i + 1);
      flatten(sheet, position, json_at(value, i));
      free(position);
    }
  } else {
    uint32_t column = intern(&sheet->columns, path, strlen(path));
    if (column == sheet->cells.count)
      PUSH(sheet->cells, NULL);
    sheet->cells.items[column] = value;
  }
  sheet->path = outer;
  free(path);
}

static void write_cell(const char *text, size_t column, FILE *out) {
  const char *visible = text + strspn(text, " \n");
  bool looks_like_formula = *visible && strchr("=+-@\t\r", *visible);
  const char *quote = strpbrk(text, ",;\"\t\r\n") ? "\"" : "";
  fprintf(out, "%s%s%s", column ? "," : "", quote, looks_like_formula ? "'" : "");
  for (; *text; text++) {
    if (*text == '"')
      fputc('"', out);
    fputc(*text, out);
  }
  fputs(quote, out);
}

void write_csv(const Json *rows, FILE *out) {
  Sheet sheet = {.path = ""};
  FOR_EACH_ITEM (row, rows)
    json_for_each_member(row, flatten, &sheet);
  for (uint32_t column = 0; column < sheet.cells.count; column++)
    write_cell(interned_bytes(&sheet.columns, column), column, out);
  fputc('\n', out);
  FOR_EACH_ITEM (row, rows) {
    FOR_EACH (cell, sheet.cells)
      *cell = NULL;
    json_for_each_member(row, flatten, &sheet);
    for (size_t column = 0; column < sheet.cells.count; column++)
      write_cell(sheet.cells.items[column] ? json_text(sheet.cells.items[column]) : "", column, out);
    fputc('\n', out);
  }
  RELEASE(sheet.cells);
  interner_release(&sheet.columns);
}
