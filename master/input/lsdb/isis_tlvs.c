// The body of an LSP, as FRR and Cisco's systems print it.
#include "master/input/lsdb/isis_tlvs.h"

#include "master/input/lsdb/remarks.h"

bool read_neighbour(TextReader *reader, Slice id, uint32_t metric, bool is_narrow) {
  bool is_read = add_neighbour(reader->capture, id, metric, is_narrow, reader->lines.number);
  reader->lsa.takes_sub_tlvs = is_read && !is_narrow;
  return expect(reader, is_read, "the neighbour");
}

bool skip_other_topology(TextReader *reader) {
  reader->lsa.takes_sub_tlvs = false;
  add_remark(reader->capture, REMARK_OTHER_TOPOLOGY, reader->lines.number);
  return true;
}

// Of several addresses on one interface, the first counts.
static bool read_link_address(TextReader *reader, Slice rest, Address *field) {
  return *field || expect(reader, take_address(&rest, field), "the link's address");
}

static bool take_link_id(Slice *rest, uint32_t *id) {
  return starts_with(*rest, "0x") ? take_hex(rest, id) : take_number(rest, id);
}

static bool read_sub_tlv(TextReader *reader, Entry *link, Slice rest) {
  if (take(&rest, "Interface IP Address:") || take(&rest, "Local Interface IP Address(es):"))
    return read_link_address(reader, rest, &link->address);
  if (take(&rest, "Neighbor IP Address:") || take(&rest, "Remote Interface IP Address(es):") ||
      take(&rest, "IP Neighbor Address:") || take(&rest, "Neighbor's IP address:"))
    return read_link_address(reader, rest, &link->remote_address);
  if (take(&rest, "Local Interface ID:") || take(&rest, "Local interface index:"))
    return expect(reader,
                  take_link_id(&rest, &link->local_id) && take_through(&rest, ":") &&
                      take_link_id(&rest, &link->remote_id),
                  "the link's IDs");
  if (take(&rest, "Link Local ID:"))
    return expect(reader, take_link_id(&rest, &link->local_id), "the link's ID");
  return take(&rest, "Link Remote ID:") &&
         expect(reader, take_link_id(&rest, &link->remote_id), "the link's ID");
}

bool read_common_tlv(TextReader *reader, Slice rest) {
  Capture *capture = reader->capture;
  if (reader->lsa.takes_sub_tlvs && read_sub_tlv(reader, &LAST(capture->entries), rest))
    return true;
  if (take(&rest, "Hostname:")) {
    Slice after = rest, name = take_word(&after);
    last_lsa(capture)->hostname =
        capture_name(capture, capture->dialect == DIALECT_NX_OS ? name : rest, reader->lines.number);
    return true;
  }
  if (take(&rest, "TE Router ID:") || take(&rest, "Router ID:") || take(&rest, "IP router id:"))
    return expect(reader, take_address(&rest, &last_lsa(capture)->router_id), "the router ID");
  return take(&rest, "Area Address") || take(&rest, "NLPID") || take(&rest, "Protocols Supported");
}

static bool take_frr_metric(Slice *rest, uint32_t *metric) {
  return take(rest, "(Metric:") && take_number(rest, metric) && take(rest, ")");
}

// As "Extended Reachability: 0000.0000.0002.00 (Metric: 10)".
bool read_frr_tlv(TextReader *reader) {
  Slice rest = reader->lines.text;
  uint32_t metric;
  bool is_wide = take(&rest, "Extended");
  if (is_wide ? take(&rest, "Reachability:") : take(&rest, "IS Reachability:")) {
    Slice id = take_word(&rest);
    return take_frr_metric(&rest, &metric) ? read_neighbour(reader, id, metric, !is_wide)
                                           : expect(reader, false, "the neighbour's metric");
  }
  if (take(&rest, "IP Reachability:")) {
    Prefix prefix;
    bool is_read = take_prefix(&rest, &prefix) && take_frr_metric(&rest, &metric);
    if (is_read)
      add_prefix(reader->capture, prefix, metric, !is_wide, take(&rest, "Down"), reader->lines.number);
    reader->lsa.takes_sub_tlvs = false;
    return expect(reader, is_read, "the prefix");
  }
  if ((take(&rest, "MT") || take(&rest, "IPv6")) && contains(rest, "Reachability:"))
    return skip_other_topology(reader);
  return read_common_tlv(reader, reader->lines.text);
}

// IOS prints a narrow prefix with a mask, and a wide one with a length. IOS XR has "Extended" for the wide.
static bool read_ios_prefix(TextReader *reader, Slice label, Slice rest, uint32_t metric) {
  bool is_narrow =
      reader->capture->dialect == DIALECT_IOS_XR ? !contains(label, "Extended") : !contains(rest, "/");
  bool is_down = contains(label, "Interarea") || contains(label, "InAr");
  Prefix prefix;
  bool is_read = take_prefix(&rest, &prefix);
  if (is_read)
    add_prefix(reader->capture, prefix, metric, is_narrow, is_down, reader->lines.number);
  return expect(reader, is_read, "the prefix");
}

// As "Metric: 10  IS-Extended r2.00". "ES" is a host that speaks CLNS.
bool read_ios_tlv(TextReader *reader) {
  Slice rest = reader->lines.text;
  uint32_t metric;
  if (!take(&rest, "Metric:"))
    return read_common_tlv(reader, rest);
  reader->lsa.takes_sub_tlvs = false;
  if (!take_number(&rest, &metric))
    return expect(reader, false, "the metric");
  Slice label = take_word(&rest);
  if (slice_is(label, "MT") || starts_with(label, "IPv6") || starts_with(rest, "(MT"))
    return skip_other_topology(reader);
  if (slice_is(label, "IS") || slice_is(label, "IS-Extended"))
    return read_neighbour(reader, take_word(&rest), metric, slice_is(label, "IS"));
  if (slice_is(label, "IP") || starts_with(label, "IP-"))
    return read_ios_prefix(reader, label, rest, metric);
  return expect(reader, slice_is(label, "ES"), "the neighbour or prefix");
}

static bool take_nx_os_label(Slice *rest, OpenLsa *open) {
  static const struct {
    const char *label;
    OpenTlv tlv;
    bool is_narrow;
  } LABELS[] = {{"Extended IS:", TLV_NEIGHBOURS, false},     {"Extended IP:", TLV_PREFIXES, false},
                {"IS Neighbor:", TLV_NEIGHBOURS, true},      {"IP Internal:", TLV_PREFIXES, true},
                {"IP External:", TLV_PREFIXES, true},        {"MtExtend IS:", TLV_OTHER_TOPOLOGY, false},
                {"MtExtend IP:", TLV_OTHER_TOPOLOGY, false}, {"MT-IPv6 Prefx:", TLV_OTHER_TOPOLOGY, false},
                {"IPv6 Prefix:", TLV_OTHER_TOPOLOGY, false}};
  for (size_t i = 0; i < LENGTH(LABELS); i++)
    if (take(rest, LABELS[i].label)) {
      open->tlv = LABELS[i].tlv;
      open->is_narrow_tlv = LABELS[i].is_narrow;
      return true;
    }
  return false;
}

// As "Extended IS : r2.00  Metric : 10". Further neighbours or prefixes of one TLV may have no label.
bool read_nx_os_tlv(TextReader *reader) {
  OpenLsa *open = &reader->lsa;
  Slice rest = reader->lines.text;
  if (take(&rest, "Digest Offset")) {
    open->parts |= HAS_END;
    return true;
  }
  bool has_label = take_nx_os_label(&rest, open);
  Slice target = take_word(&rest);
  bool has_metric = take(&rest, "Metric:");
  if (!has_label && !(has_metric && (contains(target, ".") || contains(target, "/"))))
    return read_common_tlv(reader, reader->lines.text);
  if (open->tlv == TLV_OTHER_TOPOLOGY || (contains(target, ":") && contains(target, "/")))
    return skip_other_topology(reader);
  uint32_t metric;
  Prefix prefix;
  if (!has_metric || !take_number(&rest, &metric))
    return expect(reader, false, "the metric");
  if (open->tlv == TLV_NEIGHBOURS)
    return read_neighbour(reader, target, metric, open->is_narrow_tlv);
  bool is_read = open->tlv == TLV_PREFIXES && take_prefix(&target, &prefix);
  if (is_read)
    add_prefix(reader->capture, prefix, metric, open->is_narrow_tlv, contains(rest, "D"),
               reader->lines.number);
  open->takes_sub_tlvs = false;
  return expect(reader, is_read, "the prefix");
}
