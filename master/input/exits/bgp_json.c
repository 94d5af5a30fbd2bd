// A table is an object with "routes". It may stand alone, or under the name of its VRF or address family:
//
//   {"ipv4Unicast": {"routerId": "10.0.0.1", "routes": {"192.0.2.0/24": [{"nexthops": [{"ip": ...}], ...}]}}}
#include "master/input/exits/bgp_json.h"

#include "master/input/formats/json_parser.h"

// What an open array or object is.
typedef enum {
  IN_TABLE, // or in what holds tables
  IN_FOREIGN_TABLE,
  IN_ROUTES,
  IN_PATHS,
  IN_PATH,
  IN_NEXT_HOPS,
  IN_NEXT_HOP,
  IN_FOREIGN_ROUTES, // as under a route distinguisher
  IN_FOREIGN_PATHS,
  IN_OTHER,
} Scope;

struct BgpDocument {
  TableTaker taker;
  yajl_handle parser;
  Bytes scopes, key;
  uint32_t line;
  bool is_closed, had_table;
  BgpTable table;
  bool has_routes, has_bgp_member; // of that table
  Prefix prefix;
  PathDraft draft;
};

static Slice key_of(const BgpDocument *document) {
  return (Slice){(const char *)document->key.items, document->key.count};
}

static Scope scope_of(const BgpDocument *document) {
  return document->scopes.count ? LAST(document->scopes) : IN_TABLE;
}

static bool locate(const BgpDocument *document) {
  return error_prefix(document->taker.error, "%s:%u: ", document->taker.file, document->line);
}

static void forget_table(BgpDocument *document) {
  interner_release(&document->table.paths);
  RELEASE(document->table.rows);
  document->table = (BgpTable){document->line, NO_HANDLE, .default_local_pref = DEFAULT_LOCAL_PREF};
  document->has_routes = document->has_bgp_member = false;
}

// Other commands print "routerId" or "routes" too, but not both.
static bool is_in_bgp_table(const BgpDocument *document) {
  return document->has_bgp_member || document->table.rows.count ||
         (document->has_routes && document->table.router_id != NO_HANDLE);
}

bool has_bgp_table(const BgpDocument *document) { return document->had_table || is_in_bgp_table(document); }

static bool names_other_family(Slice key) {
  return (starts_with(key, "ipv4") || starts_with(key, "ipv6") || starts_with(key, "l2vpn")) &&
         !slice_is(key, "ipv4Unicast");
}

static Scope scope_in_table(BgpDocument *document, Scope outer, bool is_object) {
  if (is_object && slice_is(key_of(document), "routes")) {
    document->has_routes = true;
    return IN_ROUTES;
  }
  if (document->has_routes || document->has_bgp_member || document->table.router_id != NO_HANDLE)
    return IN_OTHER;
  forget_table(document);
  return names_other_family(key_of(document)) ? IN_FOREIGN_TABLE : outer;
}

static Scope scope_inside(BgpDocument *document, bool is_object) {
  Slice key = key_of(document);
  switch (scope_of(document)) {
  case IN_TABLE:
  case IN_FOREIGN_TABLE: return scope_in_table(document, scope_of(document), is_object);
  case IN_ROUTES:
    if (parse_prefix(key.start, key.length, &document->prefix))
      return is_object ? IN_PATH : IN_PATHS;
    return is_object ? IN_FOREIGN_ROUTES : IN_FOREIGN_PATHS;
  case IN_FOREIGN_ROUTES: return is_object ? IN_FOREIGN_ROUTES : IN_FOREIGN_PATHS;
  case IN_FOREIGN_PATHS: document->table.foreign_count++; return IN_OTHER;
  case IN_PATHS: return IN_PATH;
  case IN_PATH: return slice_is(key, "nexthops") ? IN_NEXT_HOPS : IN_OTHER;
  case IN_NEXT_HOPS: return IN_NEXT_HOP;
  default: return IN_OTHER;
  }
}

static int open_container(BgpDocument *document, bool is_object) {
  PUSH(document->scopes, (uint8_t)scope_inside(document, is_object));
  if (scope_of(document) == IN_PATH)
    start_path(&document->draft);
  document->key.count = 0;
  return true;
}

static int on_object(void *document) { return open_container(document, true); }

static int on_array(void *document) { return open_container(document, false); }

static bool close_path(BgpDocument *document) {
  if (!finish_path(&document->draft, document->taker.error))
    return locate(document);
  BgpTable *table = &document->table;
  uint32_t path = intern(&table->paths, &document->draft.path, sizeof(BgpPath));
  if (*interned_note(&table->paths, path) == NO_HANDLE)
    *interned_note(&table->paths, path) = document->line;
  PUSH(table->rows, {document->prefix, path});
  return true;
}

static bool close_table(BgpDocument *document, Scope scope) {
  bool is_table = document->has_routes && is_in_bgp_table(document);
  document->had_table |= is_table;
  document->table.is_foreign |= scope == IN_FOREIGN_TABLE;
  bool done = !is_table || document->taker.take(document->taker.context, &document->table);
  forget_table(document);
  return done;
}

// At the document's end it stops the parser, which would refuse the rest of the line.
static int on_close(void *context) {
  BgpDocument *document = context;
  Scope scope = POP(document->scopes);
  document->key.count = 0;
  if ((scope == IN_PATH && !close_path(document)) ||
      (scope <= IN_FOREIGN_TABLE && !close_table(document, scope)))
    return false;
  document->is_closed = !document->scopes.count;
  return !document->is_closed;
}

static int on_key(void *context, const unsigned char *text, size_t length) {
  BgpDocument *document = context;
  document->key.count = 0;
  bytes_append(&document->key, text, length);
  return true;
}

static bool add_table_member(BgpDocument *document, Slice key, Slice value) {
  BgpTable *table = &document->table;
  if (slice_is(key, "routerId"))
    table->router_id = intern(document->taker.texts, value.start, value.length);
  else if (slice_is(key, "vrfName"))
    table->is_foreign = !slice_is_in_any_case(value, "default");
  if (!slice_is(key, "defaultLocPrf"))
    return true;
  document->has_bgp_member = true;
  return parse_whole_number(value, &table->default_local_pref) ||
         bad_input(document->taker.error, "'%.*s' is no value for \"defaultLocPrf\"",
                   slice_quoted_length(value), value.start);
}

static bool add_scalar(BgpDocument *document, Slice value) {
  const TableTaker *taker = &document->taker;
  switch (scope_of(document)) {
  case IN_TABLE:
  case IN_FOREIGN_TABLE: return add_table_member(document, key_of(document), value);
  case IN_PATH: return add_path_member(&document->draft, taker->texts, key_of(document), value, taker->error);
  case IN_NEXT_HOP: add_next_hop_member(&document->draft, taker->texts, key_of(document), value); return true;
  case IN_ROUTES:
  case IN_PATHS:
    return !is_in_bgp_table(document) || bad_input(taker->error, "'%.*s' stands where a path should",
                                                   slice_quoted_length(value), value.start);
  default: return true;
  }
}

static int on_number(void *document, const char *text, size_t length) {
  return add_scalar(document, (Slice){text, length}) || locate(document);
}

static int on_string(void *document, const unsigned char *text, size_t length) {
  return on_number(document, (const char *)text, length);
}

static int on_boolean(void *document, int truth) {
  return add_scalar(document, slice_of(truth ? "true" : "false")) || locate(document);
}

BgpDocument *bgp_document_new(TableTaker taker) {
  static const yajl_callbacks CALLBACKS = {.yajl_boolean = on_boolean,
                                           .yajl_number = on_number,
                                           .yajl_string = on_string,
                                           .yajl_start_map = on_object,
                                           .yajl_map_key = on_key,
                                           .yajl_end_map = on_close,
                                           .yajl_start_array = on_array,
                                           .yajl_end_array = on_close};
  BgpDocument *document = allocate_zeroed(1, sizeof *document);
  document->taker = taker;
  document->parser = json_parser_new(&CALLBACKS, document);
  RESERVE(document->key, 1);
  forget_table(document);
  return document;
}

void bgp_document_free(BgpDocument *document) {
  forget_table(document);
  yajl_free(document->parser);
  RELEASE(document->scopes);
  RELEASE(document->key);
  RELEASE(document->draft.next_hops);
  free(document);
}

DocumentProgress feed_bgp_document(BgpDocument *document, Slice *piece, uint32_t line) {
  document->line = line;
  yajl_status status = yajl_parse(document->parser, (const uint8_t *)piece->start, piece->length);
  if (status == yajl_status_ok)
    return DOCUMENT_GOES_ON;
  if (document->is_closed) {
    *piece = slice_from(*piece, yajl_get_bytes_consumed(document->parser));
    return DOCUMENT_ENDED;
  }
  if (status == yajl_status_error && has_bgp_table(document))
    refuse_json_syntax(document->parser, document->taker.file, line, document->taker.error);
  return DOCUMENT_BROKEN;
}
