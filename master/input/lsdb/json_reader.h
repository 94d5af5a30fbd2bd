// The JSON documents of a log, and what their readers share.
#pragma once

#include "master/input/formats/json_tree.h"
#include "master/input/lsdb/capture.h"
#include "master/input/lsdb/log_lines.h"

bool starts_json_document(Slice line);

// The document starts at the current line of each. The first function leaves the lines at the document's end,
// and ignores a document that is no database. The second reads no further than it must.
void read_json_document(Capture *capture, LogLines *lines);
bool is_database_document(LogLines *lines);

typedef struct {
  Capture *capture;
  JsonTree tree;
} JsonReader;

void read_frr_json(JsonReader *reader, const JsonValue *document);

// Each takes the container that has its module's name, such as "ietf-ospf:ospf".
void read_ietf_ospf(JsonReader *reader, const JsonValue *ospf);
void read_ietf_isis(JsonReader *reader, const JsonValue *isis);

uint32_t json_line(JsonReader *reader, const JsonValue *value);

// Follows member names with slashes between them. It is NULL if one is absent.
const JsonValue *json_at(const JsonValue *object, const char *path);

// The same, but it is an empty array unless the path leads to an array.
const JsonValue *json_list(const JsonValue *object, const char *path);

// Empty unless the path leads to a scalar.
Slice json_text(const JsonValue *object, const char *path);

// Whether the array has this identity, with a module's prefix or without.
bool json_has_identity(const JsonValue *array, const char *identity);

typedef bool Taker(Slice *rest, uint32_t *value);

// A field that `taker` reads whole. The capture fails if it is malformed, or in the first case absent.
uint32_t json_required(JsonReader *reader, const JsonValue *object, const char *path, Taker *taker);
uint32_t json_optional(JsonReader *reader, const JsonValue *object, const char *path, Taker *taker,
                       uint32_t otherwise);

// Looks at every key inside the value for what the model lacks.
void remark_on_keys(JsonReader *reader, const JsonValue *object);
