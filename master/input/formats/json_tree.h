// A JSON document whose numbers stay text, and whose arrays and objects know their lines. The values lie in
// one array, in the file's order, so `{"a": [1, 2]}` is: object, "a", array, 1, 2.
#pragma once

#include "master/input/formats/attributes.h"

typedef enum { JSON_NULL, JSON_BOOLEAN, JSON_NUMBER, JSON_STRING, JSON_ARRAY, JSON_OBJECT } JsonKind;

typedef struct {
  const char *start; // of a scalar's text, or of an array or object in the file
  uint32_t size;     // the length of that text, or the number of values inside, at any depth
  JsonKind kind;
} JsonValue;

typedef struct {
  VECTOR(JsonValue) values; // the first is the document
  Arena strings;            // those that differ from their spelling in the file
  char *amended;            // the file, if it had to be made standard
  const char *counted_to;
  size_t line; // of `counted_to`
} JsonTree;

// The tree starts zeroed, and points into the text. Python's NaN is read as "", and its Infinity as "inf".
bool json_tree_parse(JsonTree *tree, const char *file, const char *text, Error *error);
// For a document that starts at a later line of its file.
bool json_tree_parse_at(JsonTree *tree, const char *file, size_t line, const char *text, Error *error);
void json_tree_release(JsonTree *tree);

// Of an array or object. It costs the distance from the last one asked about.
size_t json_tree_line(JsonTree *tree, const JsonValue *container);

static inline bool json_is_scalar(const JsonValue *value) { return value->kind < JSON_ARRAY; }

static inline Slice json_slice(const JsonValue *scalar) { return (Slice){scalar->start, scalar->size}; }

static inline const JsonValue *json_after(const JsonValue *value) {
  return value + 1 + (json_is_scalar(value) ? 0 : value->size);
}

#define FOR_EACH_ELEMENT(element, array)                                                                     \
  for (const JsonValue *(element) = (array) + 1; (element) < json_after(array);                              \
       (element) = json_after(element))

// A member's value is `key + 1`.
#define FOR_EACH_KEY(key, object)                                                                            \
  for (const JsonValue *(key) = (object) + 1; (key) < json_after(object); (key) = json_after((key) + 1))

// NULL if it is absent or null, or if `object` is NULL or no object.
const JsonValue *json_member(const JsonValue *object, const char *name);

// An array is a tuple as an identifier, `(0, 1)`, and a list as an attribute, `duct1;duct2`.
typedef enum { JSON_AS_TUPLE, JSON_AS_LIST } JsonStyle;

// Adds the value to the text.
void json_spell(const JsonValue *value, JsonStyle style, Bytes *text);
