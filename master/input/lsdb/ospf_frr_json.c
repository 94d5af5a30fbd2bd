// OSPF's LSAs as FRR prints them in JSON. Releases and commands differ in how they nest the VRF, the type and
// the area, so each of those is taken from whichever key on the way to an LSA has it.
#include "master/input/lsdb/headings.h"
#include "master/input/lsdb/json_reader.h"
#include "master/input/lsdb/remarks.h"

typedef struct {
  Source source;
  LsaType type;
  uint32_t area;
  bool has_area;
} Place;

static void read_link(JsonReader *reader, const JsonValue *link) {
  static const char *const TARGETS[] = {[ENTRY_POINT_TO_POINT] = "neighborRouterId",
                                        [ENTRY_TRANSIT] = "designatedRouterAddress",
                                        [ENTRY_STUB] = "networkAddress",
                                        [ENTRY_VIRTUAL] = "neighborRouterId"};
  Entry entry = {link_kind_in_words(json_text(link, "linkType")), .line = json_line(reader, link)};
  if (!entry.kind) {
    capture_refuse(reader->capture, entry.line, "cannot read a link's 'linkType'");
    return;
  }
  entry.target = json_required(reader, link, TARGETS[entry.kind], take_address);
  entry.detail = json_required(
      reader, link, entry.kind == ENTRY_STUB ? "networkMask" : "routerInterfaceAddress", take_address);
  entry.metric = json_required(reader, link, "tos0Metric", take_number);
  add_entry(reader->capture, entry);
}

static void read_router(JsonReader *reader, Lsa *lsa, const JsonValue *object) {
  Slice options = json_text(object, "options");
  lsa->refuses_externals = options.length && !contains(options, "|E|");
  lsa->is_asbr = json_optional(reader, object, "flags", take_number, 0) & E_BIT;
  lsa->link_count = json_required(reader, object, "numOfLinks", take_number);
  const JsonValue *links = json_at(object, "routerLinks");
  if (links && links->kind == JSON_OBJECT)
    FOR_EACH_KEY (key, links)
      read_link(reader, key + 1);
  FOR_EACH_ELEMENT (link, json_list(links, ""))
    read_link(reader, link);
  lsa->is_cut_short = lsa->entry_count < lsa->link_count;
}

// Older releases misspell the key.
static void read_network(JsonReader *reader, Lsa *lsa, const JsonValue *object) {
  const JsonValue *routers =
      json_at(object, json_at(object, "attchedRouters") ? "attchedRouters" : "attachedRouters");
  if (routers && routers->kind == JSON_OBJECT)
    FOR_EACH_KEY (key, routers)
      add_entry(reader->capture, (Entry){ENTRY_ATTACHED_ROUTER, json_required(reader, key, "", take_address),
                                         .line = lsa->line});
  lsa->is_cut_short = !lsa->entry_count;
}

static bool take_metric_type(Slice *rest, uint32_t *type) {
  bool is_read = take(rest, "E") && take_number(rest, type) && (*type == 1 || *type == 2);
  rest->length = 0;
  return is_read;
}

static void read_body(JsonReader *reader, Lsa *lsa, const JsonValue *object) {
  if (lsa->type == LSA_NETWORK || lsa->type == LSA_SUMMARY || lsa->type == LSA_EXTERNAL)
    lsa->prefix_length = json_required(reader, object, "networkMask", take_mask);
  switch (lsa->type) {
  case LSA_ROUTER: read_router(reader, lsa, object); break;
  case LSA_NETWORK: read_network(reader, lsa, object); break;
  case LSA_SUMMARY:
  case LSA_ASBR_SUMMARY:
    set_lsa_metric(reader->capture, json_required(reader, object, "tos0Metric", take_number), lsa->line);
    break;
  case LSA_EXTERNAL:
    lsa->is_type_2 = json_required(reader, object, "metricType", take_metric_type) == 2;
    set_lsa_metric(reader->capture, json_required(reader, object, "metric", take_number), lsa->line);
    if (json_optional(reader, object, "forwardAddress", take_address, 0))
      add_remark(reader->capture, REMARK_FORWARDING_ADDRESS, lsa->line);
    break;
  default: remark_on_type(reader->capture, json_optional(reader, object, "length", take_number, 0));
  }
}

static void read_lsa(JsonReader *reader, const JsonValue *object, Place place) {
  Capture *capture = reader->capture;
  capture->source = place.source;
  Lsa *lsa = add_lsa(capture, place.type, place.area, json_line(reader, object));
  if (!place.type || (!place.has_area && place.type < LSA_EXTERNAL))
    refuse_fragment(capture, lsa->line, "the keys that give this LSA's type and area are missing");
  lsa->id = json_required(reader, object, "linkStateId", take_address);
  lsa->origin = json_required(reader, object, "advertisingRouter", take_address);
  lsa->sequence = json_required(reader, object, "lsaSeqNumber", take_hex);
  lsa->checksum = json_optional(reader, object, "checksum", take_hex, 0);
  set_lsa_age(capture, json_optional(reader, object, "lsaAge", take_number, 0));
  if (!lsa->is_aged)
    read_body(reader, lsa, object);
}

static Place place_under_key(Place place, Slice key) {
  if (!place.has_area && take_address(&key, &place.area))
    place.has_area = true;
  else if (contains(key, "Link States") || contains(key, "Opaque"))
    place.type = lsa_type_in_words(key);
  return place;
}

static void find_lsas(JsonReader *reader, const JsonValue *value, Place place) {
  Capture *capture = reader->capture;
  if (value->kind == JSON_ARRAY)
    FOR_EACH_ELEMENT (element, value)
      find_lsas(reader, element, place);
  if (value->kind != JSON_OBJECT || capture->has_failed)
    return;
  uint32_t line = json_line(reader, value);
  if (json_at(value, "linkStateId") || json_at(value, "advertisingRouter")) {
    read_lsa(reader, value, place);
  } else if (json_at(value, "lsId")) {
    note_headers(capture, place.type, line);
  } else {
    place.source.router_id = json_optional(reader, value, "routerId", take_address, place.source.router_id);
    if (json_at(value, "vrfName"))
      place.source.vrf = capture_name(capture, json_text(value, "vrfName"), line);
    if (json_at(value, "ospfInstance"))
      place.source.process = capture_name(capture, json_text(value, "ospfInstance"), line);
    FOR_EACH_KEY (key, value)
      find_lsas(reader, key + 1, place_under_key(place, json_slice(key)));
  }
}

void read_frr_json(JsonReader *reader, const JsonValue *document) {
  find_lsas(reader, document, (Place){.source = reader->capture->source});
}
