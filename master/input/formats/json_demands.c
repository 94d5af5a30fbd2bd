#include "master/input/formats/json_demands.h"

typedef struct {
  Draft *draft;
  JsonTree *tree;
  Bytes text;
} DemandReader;

// `place` is the array or object whose line messages give.
static void add_demand(DemandReader *reader, const JsonValue *place, const JsonValue *source,
                       const JsonValue *target, const JsonValue *volume) {
  const JsonValue *parts[] = {source, target, volume};
  size_t starts[LENGTH(parts)];
  reader->text.count = 0;
  for (size_t i = 0; i < LENGTH(parts); i++) {
    starts[i] = reader->text.count;
    if (parts[i])
      json_spell(parts[i], JSON_AS_TUPLE, &reader->text);
    PUSH(reader->text, 0);
  }
  const char *text = (const char *)reader->text.items;
  draft_add_demand(reader->draft, text + starts[0], text + starts[1], text + starts[2],
                   json_tree_line(reader->tree, place));
}

static void read_row(DemandReader *reader, const JsonValue *source, const JsonValue *row) {
  FOR_EACH_KEY (target, row)
    if (target[1].kind != JSON_NULL)
      add_demand(reader, row, source, target, target + 1);
}

void read_json_demands(Draft *draft, JsonTree *tree, const JsonValue *demands) {
  DemandReader reader = {draft, .tree = tree};
  const JsonValue *place = demands;
  if (demands->kind == JSON_ARRAY) {
    FOR_EACH_ELEMENT (item, demands) {
      place = json_is_scalar(item) ? place : item;
      add_demand(&reader, place, json_member(item, "source"), json_member(item, "target"),
                 json_member(item, "volume"));
    }
  } else if (demands->kind == JSON_OBJECT) {
    FOR_EACH_KEY (source, demands) {
      const JsonValue *row = source + 1;
      place = json_is_scalar(row) ? place : row;
      if (row->kind == JSON_OBJECT)
        read_row(&reader, source, row);
      else if (row->kind != JSON_NULL)
        add_demand(&reader, place, source, NULL, row);
    }
  }
  RELEASE(reader.text);
}
