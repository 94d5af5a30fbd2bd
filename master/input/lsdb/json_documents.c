// Finds where a JSON document of a log ends and whose it is, before it is parsed. A log may have documents
// that are no database, and those need not even be whole.
#include "master/input/formats/router_output.h"
#include "master/input/lsdb/json_reader.h"

typedef enum {
  DOCUMENT_UNKNOWN,
  DOCUMENT_GRAPH,
  DOCUMENT_IETF_OSPF,
  DOCUMENT_IETF_ISIS,
  DOCUMENT_FRR_OSPF,
  DOCUMENT_FRR_ISIS,
  DOCUMENT_JUNOS_OSPF,
  DOCUMENT_JUNOS_ISIS,
  DOCUMENT_NX_OS_OSPF,
} DocumentKind;

static const struct {
  Dialect dialect;
  LsdbProtocol protocol;
} DOCUMENTS[] = {
    [DOCUMENT_IETF_OSPF] = {DIALECT_IETF, LSDB_OSPF},    [DOCUMENT_IETF_ISIS] = {DIALECT_IETF, LSDB_ISIS},
    [DOCUMENT_FRR_OSPF] = {DIALECT_FRR_JSON, LSDB_OSPF}, [DOCUMENT_FRR_ISIS] = {DIALECT_FRR, LSDB_ISIS},
    [DOCUMENT_JUNOS_OSPF] = {DIALECT_JUNOS, LSDB_OSPF},  [DOCUMENT_JUNOS_ISIS] = {DIALECT_JUNOS, LSDB_ISIS},
    [DOCUMENT_NX_OS_OSPF] = {DIALECT_NX_OS, LSDB_OSPF},
};

// The first of these keys in a document decides. A graph's attributes may have any name, but they come after
// one of its own keys.
static const struct {
  const char *key;
  DocumentKind kind;
} TELLTALES[] = {
    {"nodes", DOCUMENT_GRAPH},
    {"links", DOCUMENT_GRAPH},
    {"edges", DOCUMENT_GRAPH},
    {"graph", DOCUMENT_GRAPH},
    {"elements", DOCUMENT_GRAPH},
    {"source", DOCUMENT_GRAPH},
    {"ietf-ospf:ospf", DOCUMENT_IETF_OSPF},
    {"ietf-isis:isis", DOCUMENT_IETF_ISIS},
    {"routerLinkStates", DOCUMENT_FRR_OSPF},
    {"networkLinkStates", DOCUMENT_FRR_OSPF},
    {"summaryLinkStates", DOCUMENT_FRR_OSPF},
    {"asbrSummaryLinkStates", DOCUMENT_FRR_OSPF},
    {"asExternalLinkStates", DOCUMENT_FRR_OSPF},
    {"nssaExternalLinkStates", DOCUMENT_FRR_OSPF},
    {"areaLocalOpaqueLsa", DOCUMENT_FRR_OSPF},
    {"lsaSeqNumber", DOCUMENT_FRR_OSPF},
    {"att-p-ol", DOCUMENT_FRR_ISIS},
    {"attPOl", DOCUMENT_FRR_ISIS},
    {"ospf-database-information", DOCUMENT_JUNOS_OSPF},
    {"isis-database-information", DOCUMENT_JUNOS_ISIS},
    {"TABLE_db2_lsa", DOCUMENT_NX_OS_OSPF},
    {"TABLE_db3_lsa", DOCUMENT_NX_OS_OSPF},
};

typedef struct {
  size_t depth;
  bool is_in_string, is_closed;
  DocumentKind kind;
} Outline;

bool starts_json_document(Slice line) {
  take(&line, "[");
  return take(&line, "{") && (!line.length || *line.start == '"');
}

static DocumentKind kind_by_key(Slice key, size_t depth) {
  enum { DEEPEST_GRAPH_KEY = 2 };
  for (size_t i = 0; i < LENGTH(TELLTALES); i++)
    if (key.length && *key.start == *TELLTALES[i].key && slice_is(key, TELLTALES[i].key))
      return TELLTALES[i].kind == DOCUMENT_GRAPH && depth > DEEPEST_GRAPH_KEY ? DOCUMENT_UNKNOWN
                                                                              : TELLTALES[i].kind;
  return DOCUMENT_UNKNOWN;
}

// Returns how much of the line belongs to the document.
static size_t follow_line(Outline *outline, Slice line, bool stops_at_kind) {
  size_t i = 0;
  for (size_t string = 0; i < line.length && !outline->is_closed && !(stops_at_kind && outline->kind); i++) {
    char letter = line.start[i];
    if (letter == '"') {
      if (outline->is_in_string && !outline->kind && starts_with(slice_from(line, i + 1), ":"))
        outline->kind = kind_by_key((Slice){line.start + string, i - string}, outline->depth);
      outline->is_in_string ^= true;
      string = i + 1;
    } else if (outline->is_in_string) {
      i += letter == '\\' && i + 1 < line.length;
    } else if (letter == '{' || letter == '[') {
      outline->depth++;
    } else if (letter == '}' || letter == ']') {
      outline->is_closed = --outline->depth == 0;
    }
  }
  return i;
}

// A prompt ends a document that was cut short, and is left for the next reader.
static bool next_document_line(LogLines *lines) {
  Slice rest = lines->rest;
  if (!next_log_line(lines))
    return false;
  if (!lines->text.length || strchr("\"{}[]", *lines->text.start) || !after_prompt(lines->text.start))
    return true;
  lines->rest = rest;
  lines->number--;
  return false;
}

bool is_database_document(LogLines *lines) {
  Outline outline = {0};
  do
    follow_line(&outline, lines->text, true);
  while (!outline.kind && !outline.is_closed && next_document_line(lines));
  return outline.kind > DOCUMENT_GRAPH;
}

static void read_ietf_instances(JsonReader *reader, const JsonValue *value, Source source) {
  Capture *capture = reader->capture;
  if (value->kind == JSON_ARRAY)
    FOR_EACH_ELEMENT (element, value)
      read_ietf_instances(reader, element, source);
  if (value->kind != JSON_OBJECT)
    return;
  const JsonValue *ospf = json_at(value, "ietf-ospf:ospf"), *isis = json_at(value, "ietf-isis:isis");
  // A network instance of RFC 8529 is a VRF.
  uint32_t *named = json_at(value, "vrf-root") ? &source.vrf : &source.process;
  if (ospf || isis || named == &source.vrf)
    *named = capture_name(capture, json_text(value, "name"), json_line(reader, value));
  capture->source = source;
  if (ospf)
    read_ietf_ospf(reader, ospf);
  if (isis)
    read_ietf_isis(reader, isis);
  if (!ospf && !isis)
    FOR_EACH_KEY (key, value)
      read_ietf_instances(reader, key + 1, source);
}

// All instances of one document are on one router, so the document stands for a command.
static void parse_document(Capture *capture, const char *text, uint32_t line) {
  JsonReader reader = {.capture = capture};
  Source source = capture->source;
  uint32_t command = capture->command;
  capture->command = capture->listing = line;
  if (!json_tree_parse_at(&reader.tree, capture->file, line, text, capture->error))
    capture->has_failed = true;
  else if (capture->dialect == DIALECT_IETF)
    read_ietf_instances(&reader, reader.tree.values.items, source);
  else
    read_frr_json(&reader, reader.tree.values.items);
  capture->source = source;
  capture->command = command;
  json_tree_release(&reader.tree);
}

void read_json_document(Capture *capture, LogLines *lines) {
  Outline outline = {0};
  Bytes text = {0};
  uint32_t line = lines->number;
  // A terminal may have wrapped a line in the middle of a string.
  do {
    bytes_append(&text, lines->text.start, follow_line(&outline, lines->text, false));
    bytes_append(&text, "\n", !outline.is_in_string);
  } while (!outline.is_closed && next_document_line(lines));
  PUSH(text, 0);
  if (outline.kind > DOCUMENT_GRAPH) {
    capture->dialect = DOCUMENTS[outline.kind].dialect;
    capture->protocol = DOCUMENTS[outline.kind].protocol;
    note_near_miss(capture, NEAR_MISS_HEADING, line);
    if (outline.kind >= DOCUMENT_FRR_ISIS)
      note_near_miss(
          capture, outline.kind == DOCUMENT_FRR_ISIS ? NEAR_MISS_FRR_ISIS_JSON : NEAR_MISS_VENDOR_JSON, line);
    else if (outline.is_closed)
      parse_document(capture, (const char *)text.items, line);
    else
      refuse_fragment(capture, line, "the capture is cut short: this JSON document does not end");
  }
  RELEASE(text);
}
