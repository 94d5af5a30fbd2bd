// IS-IS's LSPs in the YANG model of RFC 9130.
#include "master/input/lsdb/json_reader.h"

static bool is_set(const JsonValue *object, const char *name) {
  return slice_is(json_text(object, name), "true");
}

static uint32_t metric_of(JsonReader *reader, const JsonValue *object, bool is_narrow) {
  return json_required(reader, object, is_narrow ? "default-metric/metric" : "metric", take_number);
}

static Address first_address(JsonReader *reader, const JsonValue *link, const char *path) {
  const JsonValue *list = json_list(link, path);
  return list->size ? json_required(reader, list + 1, "", take_address) : 0;
}

// Each of a neighbour's instances is one link to it.
static void read_neighbour(JsonReader *reader, const JsonValue *neighbour, bool is_narrow) {
  Capture *capture = reader->capture;
  Slice id = json_text(neighbour, "neighbor-id");
  const JsonValue *links = json_list(neighbour, "instances/instance");
  if (!links->size)
    refuse_fragment(capture, json_line(reader, neighbour), "a neighbour's 'instances' are missing");
  FOR_EACH_ELEMENT (link, links) {
    uint32_t line = json_line(reader, link);
    if (!add_neighbour(capture, id, metric_of(reader, link, is_narrow), is_narrow, line)) {
      capture_refuse(capture, line, "cannot read '%.*s' as 'neighbor-id'", slice_quoted_length(id), id.start);
      return;
    }
    Entry *entry = &LAST(capture->entries);
    entry->address = first_address(reader, link, "local-if-ipv4-addrs/local-if-ipv4-addr");
    entry->remote_address = first_address(reader, link, "remote-if-ipv4-addrs/remote-if-ipv4-addr");
    entry->local_id = json_optional(reader, link, "link-local-id", take_number, 0);
    entry->remote_id = json_optional(reader, link, "remote-local-id", take_number, 0);
  }
}

static void read_prefixes(JsonReader *reader, const JsonValue *lsp, const char *path, bool is_narrow) {
  FOR_EACH_ELEMENT (prefix, json_list(lsp, path)) {
    uint32_t line = json_line(reader, prefix);
    Address address = json_required(reader, prefix, "ip-prefix", take_address);
    uint32_t length = json_required(reader, prefix, "prefix-len", take_mask);
    add_prefix(reader->capture, prefix_around(address, length), metric_of(reader, prefix, is_narrow),
               is_narrow, is_set(prefix, "up-down"), line);
    if (is_set(prefix, "i-e"))
      add_remark(reader->capture, REMARK_EXTERNAL_METRIC, line);
  }
}

static void read_tlvs(JsonReader *reader, const JsonValue *lsp) {
  static const char *const OTHER_TOPOLOGIES[] = {
      "mt-is-neighbor/neighbor", "mt-extended-ipv4-reachability/prefixes", "mt-ipv6-reachability/prefixes",
      "ipv6-reachability/prefixes"};
  FOR_EACH_ELEMENT (neighbour, json_list(lsp, "is-neighbor/neighbor"))
    read_neighbour(reader, neighbour, true);
  FOR_EACH_ELEMENT (neighbour, json_list(lsp, "extended-is-neighbor/neighbor"))
    read_neighbour(reader, neighbour, false);
  read_prefixes(reader, lsp, "ipv4-internal-reachability/prefixes", true);
  read_prefixes(reader, lsp, "ipv4-external-reachability/prefixes", true);
  read_prefixes(reader, lsp, "extended-ipv4-reachability/prefixes", false);
  for (size_t i = 0; i < LENGTH(OTHER_TOPOLOGIES); i++) {
    const JsonValue *list = json_list(lsp, OTHER_TOPOLOGIES[i]);
    if (list->size)
      add_remark(reader->capture, REMARK_OTHER_TOPOLOGY, json_line(reader, list));
  }
  remark_on_keys(reader, lsp);
}

static void read_lsp(JsonReader *reader, const JsonValue *object, uint32_t area) {
  Capture *capture = reader->capture;
  Slice id = json_text(object, "lsp-id"), system;
  uint32_t pseudonode, fragment, line = json_line(reader, object);
  if (!split_lsp_id(id, &system, &pseudonode, &fragment)) {
    capture_refuse(capture, line, "cannot read '%.*s' as 'lsp-id'", slice_quoted_length(id), id.start);
    return;
  }
  Lsa *lsp = add_lsa(capture, LSA_ISIS, area, line);
  lsp->origin = capture_name(capture, system, line);
  lsp->id = lsp_id(pseudonode, fragment);
  lsp->sequence = json_optional(reader, object, "sequence", take_number, 0);
  lsp->checksum = json_optional(reader, object, "checksum", take_number, 0);
  lsp->is_aged = !json_optional(reader, object, "remaining-lifetime", take_number, 1);
  const JsonValue *flags = json_list(object, "attributes/lsp-flags");
  lsp->is_attached = json_has_identity(flags, "lsp-attached-default-metric-flag");
  lsp->is_overloaded = json_has_identity(flags, "lsp-overload-flag");
  lsp->hostname = capture_name(capture, json_text(object, "dynamic-hostname"), line);
  lsp->router_id = json_optional(reader, object, "ipv4-te-routerid", take_address, 0);
  read_tlvs(reader, object);
}

static bool take_level(Slice *rest, uint32_t *level) {
  return take_number(rest, level) && (*level == 1 || *level == 2);
}

void read_ietf_isis(JsonReader *reader, const JsonValue *isis) {
  Capture *capture = reader->capture;
  capture->protocol = LSDB_ISIS;
  FOR_EACH_ELEMENT (row, json_list(isis, "hostnames/hostname")) {
    uint32_t line = json_line(reader, row),
             hostname = capture_name(capture, json_text(row, "hostname"), line);
    Slice id = json_text(row, "system-id");
    if (hostname && is_system_id(id))
      PUSH(capture->hostnames,
           (HostnameRow){capture_name(capture, id, line), hostname, capture->source.vrf, line});
  }
  FOR_EACH_ELEMENT (level, json_list(isis, "database/levels")) {
    uint32_t area = json_required(reader, level, "level", take_level) == 1 ? LSDB_LEVEL_1 : LSDB_BACKBONE;
    FOR_EACH_ELEMENT (lsp, json_list(level, "lsp"))
      read_lsp(reader, lsp, area);
  }
}
