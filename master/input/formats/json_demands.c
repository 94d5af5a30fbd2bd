#include "master/input/formats/json_demands.h"

typedef struct {
  JsonTree *tree;
  SheetFile *sheet;
  Bytes scratch;
  size_t null_count, first_null_line;
} Writer;

static void write_cell(Writer *writer, size_t column, const JsonValue *value) {
  bytes_append(&writer->sheet->content, (char[]){TYPED_SEPARATOR}, column > 0);
  if (!value)
    return;
  writer->scratch.count = 0;
  json_spell(value, JSON_AS_TUPLE, &writer->scratch);
  append_typed_cell(&writer->sheet->content, (const char *)writer->scratch.items, writer->scratch.count);
}

// `place` is the array or object whose line messages give.
static void end_row(Writer *writer, const JsonValue *place) {
  PUSH(writer->sheet->content, '\n');
  PUSH(writer->sheet->lines, (uint32_t)json_tree_line(writer->tree, place));
}

static void write_usual_header(Writer *writer, const JsonValue *place) {
  append_slice(&writer->sheet->content, slice_of("source|target|volume"));
  end_row(writer, place);
}

static void write_pair(Writer *writer, const JsonValue *place, const JsonValue *source,
                       const JsonValue *target, const JsonValue *volume) {
  if (volume->kind == JSON_NULL) {
    bool is_local =
        target && source->size == target->size && memcmp(source->start, target->start, source->size) == 0;
    if (!is_local && !writer->null_count++)
      writer->first_null_line = json_tree_line(writer->tree, place);
    return;
  }
  write_cell(writer, 0, source);
  write_cell(writer, 1, target);
  write_cell(writer, 2, volume);
  end_row(writer, place);
}

static void write_nested(Writer *writer, const JsonValue *demands) {
  write_usual_header(writer, demands);
  FOR_EACH_KEY (source, demands) {
    if (source[1].kind != JSON_OBJECT) {
      write_pair(writer, demands, source, NULL, source + 1);
      continue;
    }
    FOR_EACH_KEY (target, source + 1)
      write_pair(writer, source + 1, source, target, target + 1);
  }
}

// A first row of three that ends with a number is a demand, and no header.
static void write_rows(Writer *writer, const JsonValue *demands) {
  if (demands[1].size == 3 && demands[4].kind == JSON_NUMBER)
    write_usual_header(writer, demands);
  FOR_EACH_ELEMENT (row, demands) {
    size_t column = 0;
    if (row->kind != JSON_ARRAY)
      write_cell(writer, column, row);
    else
      FOR_EACH_ELEMENT (cell, row)
        write_cell(writer, column++, cell);
    end_row(writer, json_is_scalar(row) ? demands : row);
  }
}

// Each key is a column. Every row has a cell for each, so their number has a limit.
static bool write_objects(Writer *writer, const JsonValue *demands, Error *error) {
  enum { MOST_KEYS = 64 };
  Interner keys = {0};
  FOR_EACH_ELEMENT (item, demands)
    if (item->kind == JSON_OBJECT)
      FOR_EACH_KEY (key, item) {
        uint32_t count = interner_count(&keys);
        if (count <= MOST_KEYS && intern(&keys, key->start, key->size) == count)
          write_cell(writer, count, key);
      }
  end_row(writer, demands);
  bool fits = interner_count(&keys) <= MOST_KEYS;
  for (const JsonValue *item = demands + 1; fits && item < json_after(demands); item = json_after(item)) {
    const JsonValue *cells[MOST_KEYS] = {item->kind == JSON_OBJECT ? NULL : item};
    if (item->kind == JSON_OBJECT)
      FOR_EACH_KEY (key, item)
        cells[interner_find(&keys, key->start, key->size)] = key + 1;
    for (size_t column = 0; column < interner_count(&keys); column++)
      write_cell(writer, column, cells[column]);
    end_row(writer, json_is_scalar(item) ? demands : item);
  }
  interner_release(&keys);
  return fits || bad_input(error, "%s: the demands have more keys than the limit of %d", writer->sheet->file,
                           MOST_KEYS);
}

bool json_demands_as_sheet(JsonTree *tree, const JsonValue *demands, const char *file, const Intake *intake,
                           SheetFile *sheet, Error *error) {
  *sheet = (SheetFile){.file = copy_string(file), .is_typed = true};
  Writer writer = {.tree = tree, .sheet = sheet};
  bool has_items = !json_is_scalar(demands) && demands->size;
  bool done = true;
  if (has_items && demands->kind == JSON_OBJECT)
    write_nested(&writer, demands);
  else if (has_items && demands[1].kind == JSON_ARRAY)
    write_rows(&writer, demands);
  else if (has_items)
    done = write_objects(&writer, demands, error);
  end_sheet_file(sheet);
  if (writer.null_count)
    intake_warn(intake, "%s:%zu: %zu %s null, and left out; write 0 where there is no traffic", file,
                writer.first_null_line, writer.null_count,
                writer.null_count == 1 ? "volume is" : "volumes are");
  RELEASE(writer.scratch);
  return done;
}

static const JsonValue *find_demands(const JsonValue *document) {
  const JsonValue *found = json_member(document, "demands");
  found = found ? found : json_member(json_member(document, "graph"), "demands");
  bool wraps_array = document->kind == JSON_OBJECT && document->size && document[2].kind == JSON_ARRAY &&
                     json_after(document + 2) == json_after(document);
  return found ? found : wraps_array ? document + 2 : document;
}

bool convert_json_demands(SheetFile *sheet, const Intake *intake, Error *error) {
  SheetFile json = *sheet;
  *sheet = (SheetFile){0};
  JsonTree tree = {0};
  bool done = json_tree_parse(&tree, json.file, (const char *)json.content.items, error) &&
              json_demands_as_sheet(&tree, find_demands(tree.values.items), json.file, intake, sheet, error);
  json_tree_release(&tree);
  sheet_file_release(&json);
  return done;
}
