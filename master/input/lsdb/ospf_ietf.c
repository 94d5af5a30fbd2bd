// OSPF's LSAs in the YANG model of RFC 9129.
#include "master/input/lsdb/headings.h"
#include "master/input/lsdb/json_reader.h"
#include "master/input/lsdb/remarks.h"

// The entry of the standard topology. If there is none, it is the object itself, which has no metric either.
static const JsonValue *standard_topology(JsonReader *reader, const JsonValue *object) {
  const JsonValue *found = object;
  FOR_EACH_ELEMENT (topology, json_list(object, "topologies/topology"))
    if (json_optional(reader, topology, "mt-id", take_number, 0))
      add_remark(reader->capture, REMARK_OTHER_TOPOLOGY, json_line(reader, topology));
    else
      found = topology;
  return found;
}

static void read_link(JsonReader *reader, const JsonValue *link) {
  Entry entry = {link_kind_in_words(json_text(link, "type")), .line = json_line(reader, link)};
  if (!entry.kind)
    capture_refuse(reader->capture, entry.line, "cannot read a link's 'type'");
  entry.target = json_required(reader, link, "link-id", take_address);
  entry.detail = json_required(reader, link, "link-data", take_area);
  entry.metric = json_required(reader, standard_topology(reader, link), "metric", take_number);
  add_entry(reader->capture, entry);
}

static void read_router(JsonReader *reader, Lsa *lsa, const JsonValue *router) {
  lsa->is_asbr = json_has_identity(json_list(router, "router-bits/rtr-lsa-bits"), "asbr-bit");
  lsa->link_count = json_optional(reader, router, "num-of-links", take_number, 0);
  FOR_EACH_ELEMENT (link, json_list(router, "links/link"))
    read_link(reader, link);
  lsa->is_cut_short = lsa->entry_count < lsa->link_count;
}

static void read_network(JsonReader *reader, Lsa *lsa, const JsonValue *network) {
  lsa->prefix_length = json_required(reader, network, "network-mask", take_mask);
  FOR_EACH_ELEMENT (router, json_list(network, "attached-routers/attached-router"))
    add_entry(reader->capture, (Entry){ENTRY_ATTACHED_ROUTER, json_required(reader, router, "", take_address),
                                       .line = lsa->line});
  lsa->is_cut_short = !lsa->entry_count;
}

static void read_summary_or_external(JsonReader *reader, Lsa *lsa, const JsonValue *body) {
  if (lsa->type != LSA_ASBR_SUMMARY)
    lsa->prefix_length = json_required(reader, body, "network-mask", take_mask);
  const JsonValue *topology = standard_topology(reader, body);
  uint32_t line = json_line(reader, topology);
  set_lsa_metric(reader->capture, json_required(reader, topology, "metric", take_number), line);
  lsa->is_type_2 = slice_is(json_text(topology, "flags"), "E");
  if (json_optional(reader, topology, "forwarding-address", take_address, 0))
    add_remark(reader->capture, REMARK_FORWARDING_ADDRESS, line);
}

static void read_body(JsonReader *reader, Lsa *lsa, const JsonValue *body) {
  static const char *const CONTAINERS[] = {[LSA_ROUTER] = "router",
                                           [LSA_NETWORK] = "network",
                                           [LSA_SUMMARY] = "summary",
                                           [LSA_ASBR_SUMMARY] = "summary",
                                           [LSA_EXTERNAL] = "external"};
  if (lsa->type < LSA_ROUTER || lsa->type > LSA_EXTERNAL) {
    if (body)
      remark_on_keys(reader, body);
    return;
  }
  const JsonValue *content = json_at(body, CONTAINERS[lsa->type]);
  if (!content)
    lsa->is_cut_short = true;
  else if (lsa->type == LSA_ROUTER)
    read_router(reader, lsa, content);
  else if (lsa->type == LSA_NETWORK)
    read_network(reader, lsa, content);
  else
    read_summary_or_external(reader, lsa, content);
}

// The model has a string for the checksum, but does not say how it is spelled.
static uint32_t checksum_of(const JsonValue *header) {
  Slice text = json_text(header, "checksum");
  uint32_t checksum;
  return take_hex(&text, &checksum) ? checksum : 0;
}

static void read_lsa(JsonReader *reader, const JsonValue *object, uint32_t area) {
  Capture *capture = reader->capture;
  uint32_t line = json_line(reader, object);
  const JsonValue *header = json_at(object, "ospfv2/header");
  if (!header) {
    note_near_miss(capture, json_at(object, "ospfv3") ? NEAR_MISS_OSPFV3 : NEAR_MISS_HEADERS, line);
    return;
  }
  Slice type = json_text(header, "type");
  Lsa *lsa = add_lsa(capture, lsa_type_in_words(type), area, line);
  if (!lsa->type && !contains(type, "unknown"))
    capture_refuse(capture, line, "cannot read the LSA's 'type'");
  lsa->id = json_required(reader, json_at(header, "lsa-id") ? header : object, "lsa-id", take_area);
  lsa->origin = json_required(reader, header, "adv-router", take_address);
  lsa->sequence = json_optional(reader, header, "seq-num", take_number, (uint32_t)INT32_MIN);
  lsa->checksum = checksum_of(header);
  set_lsa_age(capture, json_optional(reader, header, "age", take_number, 0));
  lsa->omits_options = !json_at(header, "lsa-options");
  lsa->refuses_externals = !json_has_identity(json_list(header, "lsa-options/lsa-options"), "v2-e-bit");
  capture->has_ietf_options |= !lsa->omits_options;
  remark_on_type(capture, json_optional(reader, header, "length", take_number, 0));
  if (!lsa->is_aged)
    read_body(reader, lsa, json_at(object, "ospfv2/body"));
}

void read_ietf_ospf(JsonReader *reader, const JsonValue *ospf) {
  reader->capture->protocol = LSDB_OSPF;
  reader->capture->source.router_id = json_optional(reader, ospf, "router-id", take_address, 0);
  FOR_EACH_ELEMENT (area, json_list(ospf, "areas/area")) {
    uint32_t id = json_required(reader, area, "area-id", take_area);
    FOR_EACH_ELEMENT (type, json_list(area, "database/area-scope-lsa-type"))
      FOR_EACH_ELEMENT (lsa, json_list(type, "area-scope-lsas/area-scope-lsa"))
        read_lsa(reader, lsa, id);
  }
  FOR_EACH_ELEMENT (type, json_list(ospf, "database/as-scope-lsa-type"))
    FOR_EACH_ELEMENT (lsa, json_list(type, "as-scope-lsas/as-scope-lsa"))
      read_lsa(reader, lsa, LSDB_BACKBONE);
}
