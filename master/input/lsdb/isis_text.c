// What the vendors' listings of IS-IS have in common: the row that heads an LSP, the total, and the table of
// hostnames.
#include "master/input/lsdb/remarks.h"
#include "master/input/lsdb/text_reader.h"

typedef struct {
  uint32_t sequence, checksum, lifetime;
  bool is_attached, is_overloaded;
} LspHeader;

static bool ends_early(const TextReader *reader, const Lsa *lsp, bool is_last) {
  unsigned parts = reader->lsa.parts;
  if (lsp->dialect == DIALECT_JUNOS && !(parts & HAS_TLVS))
    return true;
  if (!(parts & HAS_BODY) && !fragment_of(lsp) && (is_last || !pseudonode_of(lsp)))
    return true;
  return is_last && lsp->dialect != DIALECT_IOS && !(parts & HAS_END);
}

void close_lsp(TextReader *reader, bool is_last) {
  Capture *capture = reader->capture;
  Lsa *lsp = reader->lsa.is_open ? last_lsa(capture) : NULL;
  if (lsp && !lsp->is_aged && reader->listing.has_bodies) {
    lsp->is_cut_short = ends_early(reader, lsp, is_last);
  } else if (lsp && !lsp->is_aged) {
    note_near_miss(capture, reader->lsa.parts & HAS_BODY ? NEAR_MISS_JUNOS_DETAIL : NEAR_MISS_HEADERS,
                   lsp->line);
    drop_lsa(capture);
  }
  reader->lsa = (OpenLsa){0};
}

// As "0/0/1" for ATT/P/OL, after which NX-OS has a fourth number.
static bool take_flags(Slice rest, LspHeader *header) {
  while (rest.length) {
    Slice word = take_word(&rest);
    uint32_t attached, partition, overloaded;
    if (take_number(&word, &attached) && take(&word, "/") && take_number(&word, &partition) &&
        take(&word, "/") && take_number(&word, &overloaded)) {
      header->is_attached = attached;
      header->is_overloaded = overloaded;
      return true;
    }
  }
  return false;
}

// A purged LSP has, in brackets, the time for which it is still kept. FRR has the LSP's length first.
static bool parse_columns(Slice rest, bool needs_flags, LspHeader *header) {
  if (take(&rest, "Sequence:"))
    return take_hex(&rest, &header->sequence) && take(&rest, ", Checksum:") &&
           take_hex(&rest, &header->checksum) && take(&rest, ", Lifetime:") &&
           take_number(&rest, &header->lifetime);
  take(&rest, "*");
  take_number(&rest, &(uint32_t){0});
  return starts_with(rest, "0x") && take_hex(&rest, &header->sequence) &&
         take_hex(&rest, &header->checksum) && (take(&rest, "(") || take_number(&rest, &header->lifetime)) &&
         (take_flags(rest, header) || !needs_flags);
}

static void open_lsp(TextReader *reader, uint32_t origin, uint32_t id, Slice columns) {
  Capture *capture = reader->capture;
  LspHeader header = {0};
  bool is_read = parse_columns(columns, capture->dialect != DIALECT_JUNOS, &header);
  if (!reader->listing.section) {
    capture->protocol = LSDB_ISIS;
    if (is_read || starts_with(columns, "Sequence:"))
      refuse_fragment(capture, reader->lines.number, "the heading that gives this LSP's level is missing");
    return;
  }
  expect(reader, is_read, "the LSP's header");
  close_lsp(reader, false);
  Lsa *lsp = add_lsa(capture, LSA_ISIS, reader->listing.area, reader->lines.number);
  lsp->origin = origin;
  lsp->id = id;
  lsp->sequence = header.sequence;
  lsp->checksum = header.checksum;
  lsp->is_aged = !header.lifetime;
  lsp->is_attached = header.is_attached;
  lsp->is_overloaded = header.is_overloaded;
  if (starts_with(columns, "*"))
    capture->instances.items[lsp->instance].owner = origin;
  reader->lsa.is_open = true;
  reader->listing.lsp_count++;
}

// Cisco's systems put a long ID on a line of its own.
static bool read_lsp_row(TextReader *reader) {
  Listing *listing = &reader->listing;
  Slice rest = reader->lines.text, word = take_word(&rest), system;
  uint32_t pseudonode, fragment;
  if (listing->wrapped_origin && word.length) {
    open_lsp(reader, listing->wrapped_origin, listing->wrapped_id, reader->lines.text);
    listing->wrapped_origin = NO_NAME;
    return true;
  }
  word.length -= word.length && word.start[word.length - 1] == '*';
  if (!split_lsp_id(word, &system, &pseudonode, &fragment) || (!listing->section && !contains(rest, "0x")))
    return false;
  uint32_t origin = capture_name(reader->capture, system, reader->lines.number),
           id = lsp_id(pseudonode, fragment);
  if (contains(rest, "0x") || (rest.length && !strchr("*\\", rest.start[rest.length - 1]))) {
    open_lsp(reader, origin, id, rest);
  } else {
    listing->wrapped_origin = origin;
    listing->wrapped_id = id;
  }
  return true;
}

// As "16 LSPs", "Total Level-2 LSP count: 16" or "Total LSP count: 16 (L1: 0, L2 16)".
static bool take_total(Slice rest, uint32_t *total) {
  if (take(&rest, "Total"))
    return take_through(&rest, "LSP count:") && take_number(&rest, total);
  return take_number(&rest, total) && slice_is(rest, "LSPs");
}

static bool read_total(TextReader *reader) {
  Capture *capture = reader->capture;
  uint32_t total, count = reader->listing.lsp_count;
  if (!take_total(reader->lines.text, &total))
    return false;
  close_lsp(reader, false);
  if (count < total && reader->listing.has_bodies)
    capture->gaps[LSA_ISIS] =
        (Gap){{reader->lines.number, capture->dialect, LSDB_ISIS}, reader->listing.area, count, total};
  return true;
}

static bool read_tlv(TextReader *reader) {
  switch (reader->capture->dialect) {
  case DIALECT_FRR: return read_frr_tlv(reader);
  case DIALECT_NX_OS: return read_nx_os_tlv(reader);
  case DIALECT_JUNOS: return read_junos_tlv(reader);
  default: return read_ios_tlv(reader);
  }
}

// A blank line ends an LSP of FRR or Junos, unless a TLV follows it.
static bool read_body_line(TextReader *reader) {
  OpenLsa *open = &reader->lsa;
  Dialect dialect = reader->capture->dialect;
  if (!reader->lines.text.length) {
    open->parts |= dialect == DIALECT_FRR || open->parts & HAS_TLVS ? HAS_END : 0;
    return true;
  }
  unsigned end = open->parts & HAS_END;
  open->parts ^= end;
  bool is_tlv = read_tlv(reader);
  open->parts |= is_tlv ? HAS_BODY : end;
  reader->listing.has_bodies |= is_tlv && (dialect != DIALECT_JUNOS || open->parts & HAS_TLVS);
  return is_tlv;
}

bool read_isis_line(TextReader *reader) {
  Capture *capture = reader->capture;
  Slice line = reader->lines.text;
  if (read_lsp_row(reader))
    return true;
  if (!reader->listing.section)
    return false;
  // Only the titles of the columns tell NX-OS from IOS.
  if ((capture->dialect == DIALECT_IOS || capture->dialect == DIALECT_NX_OS) && starts_with(line, "LSP ID"))
    capture->dialect = contains(line, "A/P/O/T") ? DIALECT_NX_OS : DIALECT_IOS;
  return read_total(reader) || (reader->lsa.is_open && read_body_line(reader));
}

void judge_other_lsp_line(TextReader *reader) {
  static const char *const STEMS[] = {"IS", "IP", "Extended", "Metric", "Reachability", "Neighbor"};
  Slice line = reader->lines.text;
  remark_on_words(reader->capture, line, reader->lines.number);
  if (starts_with(line, "IPv6"))
    return;
  for (size_t i = 0; i < LENGTH(STEMS); i++)
    if (starts_with(line, STEMS[i]) && (contains(line, "Metric:") || contains(line, "Reachability:")))
      expect(reader, false, "the neighbour or prefix");
}

// The system ID follows the levels and an asterisk, if there are any. NX-OS may print an LSP's ID instead.
bool read_hostname_row(TextReader *reader) {
  enum { MOST_WORDS_BEFORE_ID = 3, ID_LENGTH = sizeof "0000.0000.0000" - 1 };
  Capture *capture = reader->capture;
  Slice rest = reader->lines.text;
  for (int i = 0; i <= MOST_WORDS_BEFORE_ID; i++) {
    take(&rest, "*");
    Slice word = take_word(&rest), id = {word.start, ID_LENGTH};
    if (word.length < ID_LENGTH || !is_system_id(id))
      continue;
    take(&rest, "*");
    uint32_t line = reader->lines.number, hostname = capture_name(capture, take_word(&rest), line);
    if (hostname)
      PUSH(capture->hostnames,
           (HostnameRow){capture_name(capture, id, line), hostname, capture->source.vrf, line});
    return true;
  }
  return false;
}
