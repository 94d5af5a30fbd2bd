// YAJL parses. json-c, which writes our reports, would clamp large integers and give no lines.
#include "master/input/formats/json_tree.h"

#include "master/input/formats/json_parser.h"

#include <utf8proc.h>

enum { DEEPEST_VALUE = 1000 };

typedef struct {
  JsonTree *tree;
  Slice text;
  yajl_handle parser;
  Handles open; // the arrays and objects that are not yet closed
} Builder;

static int add(Builder *builder, JsonKind kind, Slice text) {
  PUSH(builder->tree->values, (JsonValue){text.start, (uint32_t)text.length, kind});
  return true;
}

// An escape can spell a NUL or half a surrogate pair, and neither is text.
static void replace_non_characters(char *text, size_t length) {
  for (size_t i = 0; i < length;) {
    utf8proc_int32_t code;
    utf8proc_ssize_t size = utf8proc_iterate((uint8_t *)text + i, (utf8proc_ssize_t)(length - i), &code);
    if (size > 0 && code)
      i += (size_t)size;
    else
      text[i++] = '?';
  }
}

// YAJL hands over text from the file where it can, and otherwise from a buffer that it reuses.
static int add_text(Builder *builder, JsonKind kind, const char *start, size_t length) {
  if ((uintptr_t)start - (uintptr_t)builder->text.start < builder->text.length)
    return add(builder, kind, (Slice){start, length});
  char *copy = arena_copy_text(&builder->tree->strings, start, length);
  replace_non_characters(copy, length);
  return add(builder, kind, (Slice){copy, length});
}

static const char *position(const Builder *builder) {
  return builder->text.start + yajl_get_bytes_consumed(builder->parser);
}

static int open_container(Builder *builder, JsonKind kind) {
  PUSH(builder->open, (uint32_t)builder->tree->values.count);
  return builder->open.count <= DEEPEST_VALUE && add(builder, kind, (Slice){position(builder) - 1, 0});
}

static int on_null(void *builder) { return add(builder, JSON_NULL, slice_of("")); }

static int on_boolean(void *builder, int truth) {
  return add(builder, JSON_BOOLEAN, slice_of(truth ? "true" : "false"));
}

static int on_number(void *builder, const char *text, size_t length) {
  return add_text(builder, JSON_NUMBER, text, length);
}

static int on_string(void *builder, const unsigned char *text, size_t length) {
  return add_text(builder, JSON_STRING, (const char *)text, length);
}

static int on_object(void *builder) { return open_container(builder, JSON_OBJECT); }

static int on_array(void *builder) { return open_container(builder, JSON_ARRAY); }

static int on_close(void *context) {
  Builder *builder = context;
  uint32_t container = POP(builder->open);
  builder->tree->values.items[container].size = (uint32_t)builder->tree->values.count - container - 1;
  return true;
}

static size_t line_at(JsonTree *tree, const char *place) {
  for (; tree->counted_to > place; tree->counted_to--)
    tree->line -= tree->counted_to[-1] == '\n';
  for (const char *end; (end = memchr(tree->counted_to, '\n', (size_t)(place - tree->counted_to)));) {
    tree->counted_to = end + 1;
    tree->line++;
  }
  tree->counted_to = place;
  return tree->line;
}

static bool refuse(Builder *builder, const char *file, bool is_at_end, Error *error) {
  const char *end = is_at_end ? builder->text.start + builder->text.length : position(builder);
  size_t line = line_at(builder->tree, end > builder->text.start ? end - 1 : end);
  if (builder->open.count > DEEPEST_VALUE)
    return bad_input(error, "%s:%zu: arrays and objects nest deeper than the limit of %d", file, line,
                     DEEPEST_VALUE);
  if (is_at_end)
    return bad_input(error, "%s:%zu: bad JSON: the file ends too early", file, line);
  return refuse_json_syntax(builder->parser, file, line, error);
}

// Python writes these words for floats that JSON has no spelling for. The strings put in their place are as
// long, so that every line stays. Returns NULL if there is none.
static char *amend_python_floats(const char *text) {
  static const char *const SPELLINGS[][2] = {
      {"NaN", "\"\" "}, {"Infinity", "\"inf\"   "}, {"-Infinity", "\"-inf\"   "}};
  if (!strstr(text, "NaN") && !strstr(text, "Infinity"))
    return NULL;
  char *amended = copy_string(text);
  bool in_string = false;
  for (char *next = amended; *next; next++) {
    for (size_t i = 0; !in_string && i < LENGTH(SPELLINGS); i++)
      if (*next == *SPELLINGS[i][0] && strncmp(next, SPELLINGS[i][0], strlen(SPELLINGS[i][0])) == 0)
        memcpy(next, SPELLINGS[i][1], strlen(SPELLINGS[i][0]));
    in_string ^= *next == '"';
    next += in_string && *next == '\\' && next[1];
  }
  return amended;
}

bool json_tree_parse(JsonTree *tree, const char *file, const char *text, Error *error) {
  return json_tree_parse_at(tree, file, 1, text, error);
}

bool json_tree_parse_at(JsonTree *tree, const char *file, size_t line, const char *text, Error *error) {
  static const yajl_callbacks CALLBACKS = {.yajl_null = on_null,
                                           .yajl_boolean = on_boolean,
                                           .yajl_number = on_number,
                                           .yajl_string = on_string,
                                           .yajl_start_map = on_object,
                                           .yajl_map_key = on_string,
                                           .yajl_end_map = on_close,
                                           .yajl_start_array = on_array,
                                           .yajl_end_array = on_close};
  tree->amended = amend_python_floats(text);
  Builder builder = {tree, .text = slice_of(tree->amended ? tree->amended : text)};
  tree->counted_to = builder.text.start;
  tree->line = line;
  builder.parser = json_parser_new(&CALLBACKS, &builder);
  yajl_config(builder.parser, yajl_allow_comments, 1);
  bool is_read =
      yajl_parse(builder.parser, (const uint8_t *)builder.text.start, builder.text.length) == yajl_status_ok;
  bool done = (is_read && yajl_complete_parse(builder.parser) == yajl_status_ok) ||
              refuse(&builder, file, is_read, error);
  yajl_free(builder.parser);
  RELEASE(builder.open);
  return done;
}

void json_tree_release(JsonTree *tree) {
  RELEASE(tree->values);
  arena_release(&tree->strings);
  free(tree->amended);
}

size_t json_tree_line(JsonTree *tree, const JsonValue *container) { return line_at(tree, container->start); }

const JsonValue *json_member(const JsonValue *object, const char *name) {
  const JsonValue *found = NULL;
  if (object && object->kind == JSON_OBJECT)
    FOR_EACH_KEY (key, object)
      found = slice_is(json_slice(key), name) ? key + 1 : found;
  return found && found->kind != JSON_NULL ? found : NULL;
}

void json_spell(const JsonValue *value, JsonStyle style, Bytes *text) {
  static const char *const MARKS[][3] = {[JSON_AS_TUPLE] = {"(", ", ", ")"}, [JSON_AS_LIST] = {"", ";", ""}};
  if (value->kind != JSON_ARRAY) {
    append_slice(text, json_is_scalar(value) ? json_slice(value) : slice_of("{...}"));
    return;
  }
  append_slice(text, slice_of(MARKS[style][0]));
  FOR_EACH_ELEMENT (element, value) {
    append_slice(text, slice_of(element > value + 1 ? MARKS[style][1] : ""));
    json_spell(element, style, text);
  }
  append_slice(text, slice_of(MARKS[style][2]));
}
