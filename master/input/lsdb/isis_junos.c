// The body of an LSP, as Junos prints it. A summary of the neighbours and prefixes comes first, but it merges
// parallel links, so only the part after "TLVs:" is read.
#include "master/input/lsdb/isis_tlvs.h"

static bool read_before_tlvs(TextReader *reader, Slice rest) {
  enum { OVERLOAD_BIT = 0x04, ATTACHED_BITS = 0x78 };
  if (take(&rest, "TLVs:")) {
    reader->lsa.parts |= HAS_TLVS;
    return true;
  }
  if (take(&rest, "Checksum:")) {
    uint32_t bits = 0;
    expect(reader, take_through(&rest, "Attributes:") && take_hex(&rest, &bits), "the LSP's attributes");
    last_lsa(reader->capture)->is_overloaded = bits & OVERLOAD_BIT;
    last_lsa(reader->capture)->is_attached = bits & ATTACHED_BITS;
    return true;
  }
  return take(&rest, "Two-way") || take(&rest, "Header:") || take(&rest, "Packet:") ||
         contains(rest, "Metric:");
}

static bool take_metric(Slice *rest, uint32_t *metric) {
  return (take_through(rest, "Metric: default") || take_through(rest, "metric")) && take_number(rest, metric);
}

// As "r2.00, Metric: default 10".
static bool read_junos_neighbour(TextReader *reader, Slice rest, bool is_narrow) {
  Slice id = take_word(&rest);
  uint32_t metric;
  reader->lsa.neighbour_indent = reader->lines.indent;
  reader->lsa.doubtful_address = 0;
  if (!is_narrow && reader->lsa.tlv == TLV_OTHER_TOPOLOGY)
    return skip_other_topology(reader);
  return take_metric(&rest, &metric) ? read_neighbour(reader, id, metric, is_narrow)
                                     : expect(reader, false, "the neighbour's metric");
}

// As "10.0.0.0/24 metric 10 up", or "10.0.0.0/24, Internal, Metric: default 10, Up" if it is narrow.
static bool read_junos_prefix(TextReader *reader, Slice rest, bool is_narrow) {
  Prefix prefix;
  uint32_t metric;
  reader->lsa.takes_sub_tlvs = false;
  if (!take_prefix(&rest, &prefix))
    return expect(reader, false, "the prefix");
  if (take(&rest, ", External"))
    add_remark(reader->capture, REMARK_EXTERNAL_METRIC, reader->lines.number);
  if (!take_metric(&rest, &metric))
    return expect(reader, false, "the prefix's metric");
  add_prefix(reader->capture, prefix, metric, is_narrow, contains(rest, "down"), reader->lines.number);
  return true;
}

// "IP address:" is the label of a link's address and of the router's, and only the indentation differs. Where
// that is lost, the address is the link's if more about the link follows.
static bool read_link_detail(TextReader *reader, Slice rest) {
  OpenLsa *open = &reader->lsa;
  Entry *link = &LAST(reader->capture->entries);
  if (!link->address && take(&rest, "IP address:")) {
    Address *field = reader->lines.indent > open->neighbour_indent ? &link->address : &open->doubtful_address;
    return expect(reader, take_address(&rest, field), "the address");
  }
  if (!link->address &&
      (starts_with(rest, "Neighbor's IP address:") || starts_with(rest, "Local interface index:")))
    link->address = open->doubtful_address;
  return false;
}

bool read_junos_tlv(TextReader *reader) {
  OpenLsa *open = &reader->lsa;
  Slice rest = reader->lines.text;
  if (!(open->parts & HAS_TLVS))
    return read_before_tlvs(reader, rest);

  if (take(&rest, "IS extended neighbor:"))
    return read_junos_neighbour(reader, rest, false);
  if (take(&rest, "IS neighbor:"))
    return read_junos_neighbour(reader, rest, true);
  if (take(&rest, "IP extended prefix:"))
    return read_junos_prefix(reader, rest, false);
  if (take(&rest, "IP prefix:") || take(&rest, "IP external prefix:"))
    return read_junos_prefix(reader, rest, true);
  if ((open->takes_sub_tlvs && read_link_detail(reader, rest)) || read_common_tlv(reader, rest))
    return true;
  if (contains(rest, "prefix:") || contains(rest, "neighbor:"))
    return (starts_with(rest, "IPv") || starts_with(rest, "MT") || contains(rest, "cast")) &&
           skip_other_topology(reader);
  if (contains(rest, "transmission")) {
    open->parts |= HAS_END;
    return true;
  }
  enum { MT_NEIGHBOURS = 222 };
  uint32_t type;
  if (!take_through(&rest, "Reachability TLV, Type:") || !take_number(&rest, &type))
    return false;
  open->tlv = type == MT_NEIGHBOURS ? TLV_OTHER_TOPOLOGY : TLV_NONE;
  return true;
}
