// OSPF's LSAs as Junos prints them: a row of a table for each header, and the body below it.
#include "master/input/lsdb/text_reader.h"

// An asterisk marks the router's own LSAs, and may leave no blank between the type and the ID.
static bool take_row_start(Slice *rest, LsaType *type, Address *id) {
  static const struct {
    const char *word;
    LsaType type;
  } TYPES[] = {{"Router", LSA_ROUTER},        {"Network", LSA_NETWORK}, {"Summary", LSA_SUMMARY},
               {"ASBRSum", LSA_ASBR_SUMMARY}, {"Extern", LSA_EXTERNAL}, {"NSSA", LSA_NSSA},
               {"OpaqArea", LSA_OPAQUE},      {"OpaqLoc", LSA_OPAQUE},  {"OpaqAS", LSA_OPAQUE}};
  for (size_t i = 0; i < LENGTH(TYPES); i++)
    if (take(rest, TYPES[i].word)) {
      *type = TYPES[i].type;
      take(rest, "*");
      return take_address(rest, id);
    }
  return false;
}

static bool read_row(TextReader *reader) {
  Capture *capture = reader->capture;
  Slice rest = reader->lines.text;
  LsaType type;
  Address id, origin;
  uint32_t sequence, age, options, checksum, length;
  if (!take_row_start(&rest, &type, &id))
    return false;
  bool is_read = take_address(&rest, &origin) && take_hex(&rest, &sequence) && take_number(&rest, &age) &&
                 (take(&rest, "*") || starts_with(rest, "0x")) && take_hex(&rest, &options) &&
                 take_hex(&rest, &checksum) && take_number(&rest, &length);
  if (!is_read)
    return reader->listing.section && expect(reader, false, "the LSA's header");
  close_ospf_lsa(reader);
  capture->dialect = DIALECT_JUNOS;
  capture->protocol = LSDB_OSPF;
  reader->listing.section = SECTION_JUNOS_OSPF;
  if (!reader->listing.has_area && type != LSA_EXTERNAL && type != LSA_OPAQUE)
    refuse_fragment(capture, reader->lines.number, "the heading that gives this LSA's area is missing");
  Lsa *lsa = add_lsa(capture, type, reader->listing.area, reader->lines.number);
  lsa->id = id;
  lsa->origin = origin;
  lsa->sequence = sequence;
  lsa->checksum = checksum;
  lsa->refuses_externals = !(options & E_BIT);
  set_lsa_age(capture, age);
  reader->lsa = (OpenLsa){.is_open = true, .parts = HAS_KEY, .length = length};
  return true;
}

// As "10.0.0.2, data 10.1.0.1, Type PointToPoint (1)".
static bool read_link(TextReader *reader, Slice rest) {
  Entry link = {.line = reader->lines.number};
  uint32_t kind = 0;
  bool is_read = take_address(&rest, &link.target) && take(&rest, ", data") &&
                 take_address(&rest, &link.detail) && take_through(&rest, "(") && take_number(&rest, &kind) &&
                 kind >= ENTRY_POINT_TO_POINT && kind <= ENTRY_VIRTUAL;
  link.kind = is_read ? (EntryKind)kind : 0;
  reader->lsa.link = link;
  reader->lsa.link_parts = HAS_ID | HAS_MASK;
  return expect(reader, is_read, "the link");
}

// Older releases print no colon.
static bool take_field(Slice *rest, const char *label, uint32_t *number) {
  if (!take_through(rest, label))
    return false;
  take(rest, ":");
  return take_number(rest, number);
}

static bool read_router_line(TextReader *reader, Lsa *lsa, Slice rest) {
  uint32_t number = 0;
  if (take(&rest, "id"))
    return read_link(reader, rest);
  if (take(&rest, "Topology count") || take(&rest, "TOS count"))
    return expect(reader, take_field(&rest, "metric", &number) && finish_link(reader, number),
                  "the link's metric");
  if (!take(&rest, "bits"))
    return false;
  bool is_read = take_hex(&rest, &number) && take_field(&rest, "link count", &reader->lsa.link_count);
  lsa->is_asbr = number & E_BIT;
  reader->lsa.parts |= HAS_LINK_COUNT;
  return expect(reader, is_read, "the number of links");
}

// The standard topology's metric comes first.
static bool read_metric(TextReader *reader, Slice rest) {
  uint32_t metric = 0;
  expect(reader, take_field(&rest, "metric", &metric), "the metric");
  if (!(reader->lsa.parts & HAS_METRIC))
    set_lsa_metric(reader->capture, metric, reader->lines.number);
  reader->lsa.parts |= HAS_METRIC;
  return true;
}

// As "Type: 2, Metric: 20, Fwd addr: 0.0.0.0, Tag: 0.0.0.0".
static bool read_external(TextReader *reader, Lsa *lsa, Slice rest) {
  uint32_t type = 0;
  Address forwarding = 0;
  expect(reader, take_field(&rest, "Type", &type) && (type == 1 || type == 2), "the metric's type");
  lsa->is_type_2 = reader->lsa.parts & HAS_METRIC_TYPE ? lsa->is_type_2 : type == 2;
  reader->lsa.parts |= HAS_METRIC_TYPE;
  read_metric(reader, rest);
  expect(reader,
         (take_through(&rest, "Fwd addr:") || take_through(&rest, "fwd addr")) &&
             take_address(&rest, &forwarding),
         "the forwarding address");
  if (forwarding)
    add_remark(reader->capture, REMARK_FORWARDING_ADDRESS, reader->lines.number);
  return true;
}

static bool read_body_line(TextReader *reader, Lsa *lsa, Slice rest) {
  bool is_summary = lsa->type == LSA_SUMMARY || lsa->type == LSA_ASBR_SUMMARY;
  if (lsa->type == LSA_ROUTER && read_router_line(reader, lsa, rest))
    return true;
  if (take(&rest, "mask")) {
    reader->lsa.parts |= HAS_MASK;
    return expect(reader, take_mask(&rest, &lsa->prefix_length), "the mask");
  }
  if (lsa->type == LSA_NETWORK && take(&rest, "attached router")) {
    Entry member = {ENTRY_ATTACHED_ROUTER, .line = reader->lines.number};
    expect(reader, take_address(&rest, &member.target), "the attached router");
    add_entry(reader->capture, member);
    return true;
  }
  uint32_t topology;
  if (take(&rest, "Topology") && take_field(&rest, "(ID", &topology)) {
    if (topology)
      add_remark(reader->capture, REMARK_OTHER_TOPOLOGY, reader->lines.number);
    return topology || !is_summary || !contains(rest, "->") || read_metric(reader, rest);
  }
  if (is_summary && starts_with(rest, "TOS"))
    return read_metric(reader, rest);
  if (lsa->type == LSA_EXTERNAL && starts_with(rest, "Type") && !starts_with(rest, "Type ID"))
    return read_external(reader, lsa, rest);
  return take(&rest, "Aging timer") || take(&rest, "Opaque LSA");
}

bool read_junos_ospf_line(TextReader *reader) {
  if (read_row(reader))
    return true;
  if (!reader->lsa.is_open || !read_body_line(reader, last_lsa(reader->capture), reader->lines.text))
    return false;
  reader->listing.has_bodies = true;
  return true;
}
