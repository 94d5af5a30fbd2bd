// What the readers of the vendors' text share while they go through a log, line by line.
#pragma once

#include "master/input/lsdb/capture.h"
#include "master/input/lsdb/log_lines.h"

typedef enum {
  SECTION_NONE,
  SECTION_OSPF, // of FRR or Cisco
  SECTION_JUNOS_OSPF,
  SECTION_OSPFV3,
  SECTION_ISIS,
  SECTION_HOSTNAMES,
} Section;

// The parts of an LSA that have been read, as bits.
enum {
  HAS_TYPE = 1 << 0,
  HAS_ID = 1 << 1,
  HAS_ORIGIN = 1 << 2,
  HAS_SEQUENCE = 1 << 3,
  HAS_LINK_COUNT = 1 << 4,
  HAS_MASK = 1 << 5,
  HAS_METRIC = 1 << 6,
  HAS_METRIC_TYPE = 1 << 7,
  HAS_BODY = 1 << 8, // anything after the header
  HAS_TLVS = 1 << 9, // Junos's line "TLVs:"
  HAS_END = 1 << 10, // what the vendor prints after an LSP
  HAS_KEY = HAS_TYPE | HAS_ID | HAS_ORIGIN | HAS_SEQUENCE,
};

// What the lines of IS-IS that have no label of their own continue.
typedef enum { TLV_NONE, TLV_NEIGHBOURS, TLV_PREFIXES, TLV_OTHER_TOPOLOGY } OpenTlv;

// The LSA whose lines are being read, which is the capture's last.
typedef struct {
  bool is_open;
  unsigned parts;
  uint32_t length, link_count; // as its header gives them
  Entry link;                  // an OSPF link that is not yet complete, if its kind is set
  unsigned link_parts;         // HAS_ID, and HAS_MASK for the link data
  OpenTlv tlv;
  bool is_narrow_tlv;
  bool takes_sub_tlvs; // they belong to the capture's last entry
  size_t neighbour_indent;
  Address doubtful_address;
} OpenLsa;

// The LSAs under one heading.
typedef struct {
  Section section;
  LsaType type;
  uint32_t area;
  bool has_area;
  bool has_bodies;
  uint32_t lsp_count;
  uint32_t wrapped_origin, wrapped_id; // of an LSP whose header goes on in the next line
} Listing;

typedef struct {
  Capture *capture;
  LogLines lines;
  Listing listing;
  OpenLsa lsa;
} TextReader;

void read_log(Capture *capture, const char *text);

// Each returns whether the line was of its syntax, even if it has made the capture fail.
bool read_ospf_line(TextReader *reader);
bool read_junos_ospf_line(TextReader *reader);
bool read_isis_line(TextReader *reader);
bool read_hostname_row(TextReader *reader);

// The same for a line in the body of an LSP.
bool read_frr_tlv(TextReader *reader);
bool read_ios_tlv(TextReader *reader);
bool read_nx_os_tlv(TextReader *reader);
bool read_junos_tlv(TextReader *reader);

// For a line in an LSP that is no TLV of those above, and no heading or prompt.
void judge_other_lsp_line(TextReader *reader);

// Each judges whether the open LSA is complete. `is_last` says that no other follows in its listing.
void close_ospf_lsa(TextReader *reader);
void close_lsp(TextReader *reader, bool is_last);

// Gives the open link its metric, and adds it to the LSA. False if it lacks its ID or its data.
bool finish_link(TextReader *reader, uint32_t metric);

// Fails unless the line was read. `what` completes "cannot read ...". It returns true, since the line needs
// no other reader in either case.
bool expect(TextReader *reader, bool is_read, const char *what);
