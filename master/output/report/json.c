// Indented by two spaces, with a line for each member. A tree in a JSON library would take several times as
// long to build and print as a study takes to compute.
#include "master/output/report/text.h"
#include "master/output/report/writer_format.h"

#include <string.h>

typedef struct {
  Writer writer;
  FILE *out;
  unsigned depth;
  bool has_member; // the innermost open object or array
} JsonWriter;

static void write_escape(unsigned char byte, FILE *out) {
  static const char escaped[] = "\"\\\b\f\n\r\t";
  const char *found = strchr(escaped, byte);
  if (found)
    fprintf(out, "\\%c", "\"\\bfnrt"[found - escaped]);
  else
    fprintf(out, "\\u%04x", byte);
}

static void write_string(const char *text, FILE *out) {
  putc_unlocked('"', out);
  while (*text)
    if ((unsigned char)*text < ' ' || *text == '"' || *text == '\\')
      write_escape((unsigned char)*text++, out);
    else
      text += write_character(text, out);
  putc_unlocked('"', out);
}

static void start_line(const JsonWriter *json) {
  putc_unlocked('\n', json->out);
  for (unsigned i = 0; i < 2 * json->depth; i++)
    putc_unlocked(' ', json->out);
}

static void start_member(JsonWriter *json, const char *key) {
  if (json->has_member)
    putc_unlocked(',', json->out);
  if (json->depth)
    start_line(json);
  if (key) {
    write_string(key, json->out);
    fputs_unlocked(": ", json->out);
  }
  json->has_member = true;
}

static void begin(Writer *writer, const char *key, bool is_array) {
  JsonWriter *json = (JsonWriter *)writer;
  start_member(json, key);
  putc_unlocked(is_array ? '[' : '{', json->out);
  json->depth++;
  json->has_member = false;
}

static void end(Writer *writer, bool is_array) {
  JsonWriter *json = (JsonWriter *)writer;
  json->depth--;
  start_line(json);
  putc_unlocked(is_array ? ']' : '}', json->out);
  json->has_member = true;
}

static void put(Writer *writer, const char *key, ScalarKind kind, const char *text) {
  JsonWriter *json = (JsonWriter *)writer;
  start_member(json, key);
  if (kind == SCALAR_TEXT)
    write_string(text, json->out);
  else
    fputs_unlocked(kind == SCALAR_NULL ? "null" : text, json->out);
}

static void finish(Writer *writer) {
  putc_unlocked('\n', ((JsonWriter *)writer)->out);
  free(writer);
}

Writer *json_writer_new(FILE *out) {
  JsonWriter *json = allocate(1, sizeof *json);
  *json = (JsonWriter){{begin, end, put, finish}, .out = out};
  return &json->writer;
}
