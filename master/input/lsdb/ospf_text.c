// OSPF's LSAs as FRR and Cisco's systems print them, with one labelled field on each line.
#include "master/input/lsdb/headings.h"
#include "master/input/lsdb/remarks.h"
#include "master/input/lsdb/text_reader.h"

static bool is_complete(const OpenLsa *open, const Lsa *lsa) {
  enum { BYTES_BEFORE_ROUTERS = 24 };
  unsigned needed = HAS_MASK | HAS_METRIC;
  switch (lsa->type) {
  case LSA_ROUTER: return open->parts & HAS_LINK_COUNT && lsa->entry_count >= open->link_count;
  case LSA_NETWORK:
    return open->parts & HAS_MASK && lsa->entry_count &&
           BYTES_BEFORE_ROUTERS + sizeof(Address) * lsa->entry_count >= open->length;
  case LSA_SUMMARY: break;
  case LSA_ASBR_SUMMARY: needed = HAS_METRIC; break;
  case LSA_EXTERNAL: needed |= HAS_METRIC_TYPE; break;
  default: return true;
  }
  return (open->parts & needed) == needed;
}

void close_ospf_lsa(TextReader *reader) {
  Capture *capture = reader->capture;
  OpenLsa open = reader->lsa;
  reader->lsa = (OpenLsa){0};
  if (!open.is_open)
    return;
  Lsa *lsa = last_lsa(capture);
  if ((open.parts & HAS_KEY) != HAS_KEY) {
    capture->gaps[lsa->type] = (Gap){{lsa->line, capture->dialect, LSDB_OSPF}, .area = reader->listing.area};
    drop_lsa(capture);
  } else if (reader->listing.section == SECTION_JUNOS_OSPF && !reader->listing.has_bodies && !lsa->is_aged) {
    note_headers(capture, lsa->type, lsa->line);
    drop_lsa(capture);
  } else if (lsa->type == LSA_ROUTER && open.parts & HAS_LINK_COUNT && lsa->entry_count > open.link_count) {
    refuse_fragment(capture, lsa->line, "the router LSA of %s has more links than the %u that it counts",
                    address_text(lsa->origin).text, open.link_count);
  } else {
    lsa->is_cut_short = !lsa->is_aged && !is_complete(&open, lsa);
    lsa->link_count = open.link_count;
    remark_on_type(capture, open.length);
  }
}

bool finish_link(TextReader *reader, uint32_t metric) {
  OpenLsa *open = &reader->lsa;
  if (!open->link.kind || open->link_parts != (HAS_ID | HAS_MASK))
    return false;
  open->link.metric = metric;
  add_entry(reader->capture, open->link);
  open->link = (Entry){0};
  return true;
}

static bool open_lsa(TextReader *reader, Slice rest) {
  Capture *capture = reader->capture;
  close_ospf_lsa(reader);
  if (!reader->listing.type) {
    capture->protocol = LSDB_OSPF;
    refuse_fragment(capture, reader->lines.number, "the heading that gives this LSA's area is missing");
    return true;
  }
  add_lsa(capture, reader->listing.type, reader->listing.area, reader->lines.number);
  reader->lsa.is_open = true;
  uint32_t age = OSPF_MAX_AGE;
  bool is_read = contains(rest, "MAXAGE") || take_number(&rest, &age);
  set_lsa_age(capture, age);
  return expect(reader, is_read, "the age");
}

// A part that comes twice belongs to another LSA, whose first line is lost.
static bool expect_part(TextReader *reader, unsigned part, bool is_read, const char *what) {
  if (reader->lsa.parts & part)
    refuse_fragment(reader->capture, reader->lines.number,
                    "lines are missing before this one, which gives %s again", what);
  reader->lsa.parts |= part;
  return expect(reader, is_read, what);
}

// Only the heading tells FRR's two kinds of summary apart, or Cisco's two kinds of external. So the type is
// read here only to check it.
static bool agrees_with_heading(LsaType heading, Slice words) {
  if (heading == LSA_SUMMARY &&
      (starts_with(words, "summary-LSA") || starts_with(words, "Summary Links (Network)")))
    return true;
  LsaType type = lsa_type_in_words(words);
  return type == heading || heading == LSA_OPAQUE || (heading == LSA_ASBR_SUMMARY && type == LSA_SUMMARY) ||
         (heading == LSA_NSSA && type == LSA_EXTERNAL);
}

static bool read_header_field(TextReader *reader, Lsa *lsa, Slice rest) {
  uint32_t bits;
  if (take(&rest, "LS Type:")) {
    if (!agrees_with_heading(lsa->type, rest))
      refuse_fragment(reader->capture, reader->lines.number,
                      "this LSA's type is not that of the heading above it");
    return expect_part(reader, HAS_TYPE, true, "the type");
  }
  if (take(&rest, "Link State ID:"))
    return expect_part(reader, HAS_ID, take_address(&rest, &lsa->id), "the link state ID");
  if (take(&rest, "Advertising Router:"))
    return expect_part(reader, HAS_ORIGIN, take_address(&rest, &lsa->origin), "the router ID");
  if (take(&rest, "LS Seq Number:"))
    return expect_part(reader, HAS_SEQUENCE, take_hex(&rest, &lsa->sequence), "the sequence number");
  if (take(&rest, "Checksum:"))
    return expect(reader, take_hex(&rest, &lsa->checksum), "the checksum");
  if (take(&rest, "Length:"))
    return reader->lsa.length || expect(reader, take_number(&rest, &reader->lsa.length), "the length");
  if (!take(&rest, "Options:"))
    return take(&rest, "LS Flags:");
  lsa->refuses_externals = take_hex(&rest, &bits) && !(bits & E_BIT);
  return true;
}

static bool read_link_field(TextReader *reader, Slice rest, unsigned part, Address *field) {
  OpenLsa *open = &reader->lsa;
  bool is_new = open->link.kind && !(open->link_parts & part);
  open->link_parts |= part;
  return expect(reader, is_new && take_through(&rest, ":") && take_address(&rest, field), "the link");
}

// As "TOS 0 Metrics: 10", "TOS: 0  Metric: 10" or "MTID 32 Metrics: 10", after the first word.
static bool read_topology_metric(TextReader *reader, const Lsa *lsa, Slice rest) {
  uint32_t topology, metric;
  take(&rest, ":");
  if (!take_number(&rest, &topology))
    return expect(reader, false, "the metric");
  if (topology)
    add_remark(reader->capture, REMARK_OTHER_TOPOLOGY, reader->lines.number);
  if (topology || (lsa->type == LSA_EXTERNAL && !rest.length))
    return true;
  if (!(take(&rest, "Metric:") || take(&rest, "Metrics:")) || !take_number(&rest, &metric))
    return expect(reader, false, "the metric");
  if (lsa->type == LSA_ROUTER)
    return expect(reader, finish_link(reader, metric), "the link that has the metric");
  set_lsa_metric(reader->capture, metric, reader->lines.number);
  return expect_part(reader, HAS_METRIC, true, "the metric");
}

static bool read_router_field(TextReader *reader, Lsa *lsa, Slice rest) {
  OpenLsa *open = &reader->lsa;
  uint32_t bits = E_BIT;
  if (take(&rest, "Link connected to")) {
    open->link = (Entry){link_kind_in_words(rest), .line = reader->lines.number};
    open->link_parts = 0;
    return expect(reader, open->link.kind, "the link's type");
  }
  if (take(&rest, "(Link ID)"))
    return read_link_field(reader, rest, HAS_ID, &open->link.target);
  if (take(&rest, "(Link Data)"))
    return read_link_field(reader, rest, HAS_MASK, &open->link.detail);
  if (take(&rest, "Number of Links:"))
    return expect_part(reader, HAS_LINK_COUNT, take_number(&rest, &open->link_count), "the number of links");
  if (take(&rest, "Flags:"))
    expect(reader, take_hex(&rest, &bits), "the flags");
  else if (!take(&rest, "AS Boundary Router") && !take(&rest, "AS border router"))
    return take(&rest, "Number of");
  lsa->is_asbr = bits & E_BIT;
  return true;
}

// The fields of the standard topology come first, and those of others repeat the labels.
static bool read_external_field(TextReader *reader, Lsa *lsa, Slice rest) {
  OpenLsa *open = &reader->lsa;
  uint32_t number = 0;
  if (take(&rest, "Metric Type:")) {
    expect(reader, take_number(&rest, &number) && (number == 1 || number == 2), "the metric's type");
    lsa->is_type_2 = open->parts & HAS_METRIC_TYPE ? lsa->is_type_2 : number == 2;
    open->parts |= HAS_METRIC_TYPE;
  } else if (take(&rest, "Metric:")) {
    expect(reader, take_number(&rest, &number), "the metric");
    set_lsa_metric(reader->capture, open->parts & HAS_METRIC ? lsa->metric : number, reader->lines.number);
    open->parts |= HAS_METRIC;
  } else if (take(&rest, "Forward Address:")) {
    expect(reader, take_address(&rest, &number), "the forwarding address");
    if (number)
      add_remark(reader->capture, REMARK_FORWARDING_ADDRESS, reader->lines.number);
  } else {
    return false;
  }
  return true;
}

static bool read_body_field(TextReader *reader, Lsa *lsa, Slice rest) {
  if (take(&rest, "TOS") || take(&rest, "MTID"))
    return read_topology_metric(reader, lsa, rest);
  if (lsa->type == LSA_ROUTER)
    return read_router_field(reader, lsa, rest);
  if (take(&rest, "Network Mask:"))
    return expect_part(reader, HAS_MASK, take_mask(&rest, &lsa->prefix_length), "the mask");
  if (lsa->type == LSA_NETWORK && take(&rest, "Attached Router")) {
    Entry member = {ENTRY_ATTACHED_ROUTER, .line = reader->lines.number};
    expect(reader, take(&rest, ":") && take_address(&rest, &member.target), "the attached router");
    add_entry(reader->capture, member);
    return true;
  }
  return lsa->type == LSA_EXTERNAL && read_external_field(reader, lsa, rest);
}

bool read_ospf_line(TextReader *reader) {
  Capture *capture = reader->capture;
  Slice rest = reader->lines.text;
  if (take(&rest, "LS age:"))
    return open_lsa(reader, rest);
  if (reader->lsa.is_open) {
    Lsa *lsa = last_lsa(capture);
    if (!is_modelled(lsa->type) && reader->lsa.length)
      return false;
    return (is_modelled(lsa->type) && read_body_field(reader, lsa, rest)) ||
           read_header_field(reader, lsa, rest);
  }
  if (!reader->listing.section)
    return false;
  if (take(&rest, "Link ID ADV Router"))
    note_headers(capture, reader->listing.type, reader->lines.number);

  else if (take(&rest, "Link State ID:"))
    refuse_fragment(capture, reader->lines.number, "the first lines of this LSA are missing");
  return false;
}
