#include "master/input/lsdb/json_reader.h"
#include "master/input/lsdb/remarks.h"

uint32_t json_line(JsonReader *reader, const JsonValue *value) {
  return json_is_scalar(value) ? (uint32_t)reader->tree.line : (uint32_t)json_tree_line(&reader->tree, value);
}

const JsonValue *json_at(const JsonValue *object, const char *path) {
  while (object && *path) {
    size_t length = (size_t)(strchrnul(path, '/') - path);
    const JsonValue *found = NULL;
    if (object->kind == JSON_OBJECT)
      FOR_EACH_KEY (key, object)
        if (key->size == length && memcmp(key->start, path, length) == 0) {
          found = key + 1;
          break;
        }
    object = found;
    path += length + (path[length] == '/');
  }
  return object && object->kind != JSON_NULL ? object : NULL;
}

const JsonValue *json_list(const JsonValue *object, const char *path) {
  static const JsonValue EMPTY[] = {{.kind = JSON_ARRAY}};
  const JsonValue *list = json_at(object, path);
  return list && list->kind == JSON_ARRAY ? list : EMPTY;
}

Slice json_text(const JsonValue *object, const char *path) {
  const JsonValue *value = json_at(object, path);
  return value && json_is_scalar(value) ? json_slice(value) : slice_of("");
}

bool json_has_identity(const JsonValue *array, const char *identity) {
  FOR_EACH_ELEMENT (element, array) {
    Slice name = json_text(element, "");
    take_through(&name, ":");
    if (slice_is(name, identity))
      return true;
  }
  return false;
}

uint32_t json_required(JsonReader *reader, const JsonValue *object, const char *path, Taker *taker) {
  Slice text = json_text(object, path), rest = text;
  uint32_t value = 0;
  if (taker(&rest, &value) && !rest.length)
    return value;
  if (json_at(object, path))
    capture_refuse(reader->capture, json_line(reader, object), "cannot read '%.*s'%s%s%s",
                   slice_quoted_length(text), text.start, *path ? " as '" : "", path, *path ? "'" : "");
  else
    refuse_fragment(reader->capture, json_line(reader, object), "'%s' is missing", path);
  return 0;
}

uint32_t json_optional(JsonReader *reader, const JsonValue *object, const char *path, Taker *taker,
                       uint32_t otherwise) {
  return json_at(object, path) ? json_required(reader, object, path, taker) : otherwise;
}

void remark_on_keys(JsonReader *reader, const JsonValue *object) {
  for (const JsonValue *value = object; value < json_after(object); value++)
    if (value->kind == JSON_OBJECT)
      FOR_EACH_KEY (key, value)
        if (json_is_scalar(key + 1) || key[1].size)
          remark_on_words(reader->capture, json_slice(key), json_line(reader, value));
}
