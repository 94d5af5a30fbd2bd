// Every copy of every LSA and LSP in a log, as it was printed. The reader of each syntax fills it in, and the
// steps of `steps.h` turn it into an Lsdb.
#pragma once

#include "master/input/lsdb/dialects.h"
#include "master/input/lsdb/scan.h"

enum { NO_NAME = 0 }; // the handle of ""

enum { E_BIT = 0x02 }; // in OSPF's options, and in a router LSA's flags
enum { OSPF_MAX_AGE = 3600, LARGEST_WIDE_METRIC = 0xFFFFFF };

// OSPF's own numbers, but one type stands for all opaque LSAs.
typedef enum {
  LSA_UNKNOWN = 0,
  LSA_ROUTER = 1,
  LSA_NETWORK = 2,
  LSA_SUMMARY = 3,
  LSA_ASBR_SUMMARY = 4,
  LSA_EXTERNAL = 5,
  LSA_NSSA = 7,
  LSA_OPAQUE = 10,
  LSA_ISIS = 12,
} LsaType;

static inline bool is_modelled(LsaType type) { return type == LSA_ISIS || (type && type <= LSA_EXTERNAL); }

// The first four are OSPF's own numbers.
typedef enum {
  ENTRY_POINT_TO_POINT = 1,
  ENTRY_TRANSIT = 2,
  ENTRY_STUB = 3,
  ENTRY_VIRTUAL = 4,
  ENTRY_ATTACHED_ROUTER,
  ENTRY_NEIGHBOUR, // these two are IS-IS's
  ENTRY_PREFIX,
} EntryKind;

typedef struct {
  EntryKind kind;
  uint32_t target; // a link ID, a router ID, a neighbour's name or a prefix's address
  uint32_t detail; // OSPF's link data, a neighbour's pseudonode or a prefix's length
  uint32_t metric, line;
  Address address, remote_address;
  uint32_t local_id, remote_id;
  bool is_narrow, is_down;
} Entry;

// One copy of an LSA, or of an LSP's fragment.
typedef struct {
  LsaType type;
  uint32_t area;
  uint32_t origin; // the advertising router's ID, or in IS-IS a name
  uint32_t id;     // the link state ID, or in IS-IS that of lsp_id()
  uint32_t sequence, checksum, age;
  uint32_t instance, listing, line;
  uint32_t first_entry, entry_count;
  uint32_t link_count; // as a router LSA gives it
  uint32_t prefix_length, metric;
  uint32_t hostname; // a name
  Address router_id;
  uint8_t dialect;
  uint8_t remarks; // a bit for each kind that it has had
  bool is_asbr, refuses_externals, omits_options, is_type_2, is_attached, is_overloaded;
  bool is_aged, is_cut_short;
  bool is_current; // it is the newest copy, in an instance that is read, and has not aged out
} Lsa;

static inline uint32_t lsp_id(uint32_t pseudonode, uint32_t fragment) { return pseudonode << 8 | fragment; }
static inline uint32_t pseudonode_of(const Lsa *lsp) { return lsp->id >> 8; }
static inline uint32_t fragment_of(const Lsa *lsp) { return lsp->id & UINT8_MAX; }

// Who printed a database. Each member but the router ID is a name, and any may be unknown.
typedef struct {
  uint32_t prompt, vrf, process;
  Address router_id;
} Source;

typedef struct {
  Source source;
  uint32_t command; // the line of the command that first printed it, or 0
  uint32_t line;
  Dialect dialect;
  uint32_t owner; // in IS-IS, the name in the LSP IDs that have an asterisk
  bool has_lsas, is_read;
} Instance;

// A row of a table of hostnames. All but the line are names.
typedef struct {
  uint32_t system_id, hostname, vrf, line;
} HostnameRow;

// What a database may have and the model lacks.
typedef enum {
  REMARK_VIRTUAL_LINK,
  REMARK_NSSA,
  REMARK_FORWARDING_ADDRESS,
  REMARK_OTHER_TOPOLOGY,
  REMARK_SEGMENT_ROUTING,
  REMARK_TRAFFIC_ENGINEERING,
  REMARK_EXTERNAL_METRIC,
  REMARK_KIND_COUNT,
} RemarkKind;

typedef struct {
  RemarkKind kind;
  uint32_t lsa, line;
} Remark;

// Output that is of no use in place of a database. The last of these that a log has explains why it has none.
typedef enum {
  NEAR_MISS_COMMAND,
  NEAR_MISS_HEADING,
  NEAR_MISS_COUNTS,
  NEAR_MISS_OSPFV3,
  NEAR_MISS_HEADERS,
  NEAR_MISS_JUNOS_DETAIL,
  NEAR_MISS_VENDOR_JSON,
  NEAR_MISS_FRR_ISIS_JSON,
  NEAR_MISS_COUNT,
} NearMiss;

typedef struct {
  uint32_t line; // 0 if there is none
  Dialect dialect;
  LsdbProtocol protocol;
} Sighting;

// A listing that stops early, at a place that no one LSA stands for. A later listing of the same makes up for
// it.
typedef struct {
  Sighting at;
  uint32_t area;
  uint32_t count, total; // of LSPs, if the total was printed
} Gap;

typedef struct {
  const char *file;
  Error *error;
  bool has_failed;

  // These say where the readers are, and each new LSA takes them on.
  Dialect dialect;
  LsdbProtocol protocol;
  Source source;
  uint32_t command, listing; // the lines of the last command, and of the last heading

  Interner names, sources;
  VECTOR(Instance) instances; // by the handle of their source
  VECTOR(Lsa) lsas;
  VECTOR(Entry) entries;
  VECTOR(HostnameRow) hostnames;
  VECTOR(Remark) remarks;
  Sighting near_misses[NEAR_MISS_COUNT];
  Gap gaps[LSA_ISIS + 1];               // by type
  uint32_t listed_at[LSA_EXTERNAL + 1]; // by type: the first line of a list of headers, or 0
  bool has_ietf_options;
} Capture;

void capture_release(Capture *capture);

// Each keeps the first error, and returns false. Line 0 stands for the whole file. The second adds the
// commands that print the whole database.
bool capture_refuse(Capture *capture, uint32_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
bool refuse_fragment(Capture *capture, uint32_t line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// A system ID is put in lower case. If the name is too long, the capture fails.
uint32_t capture_name(Capture *capture, Slice name, uint32_t line);

static inline const char *name_text(const Capture *capture, uint32_t name) {
  return interned_bytes(&capture->names, name);
}

// The functions after these two act on the last LSA.
Lsa *add_lsa(Capture *capture, LsaType type, uint32_t area, uint32_t line);
static inline Lsa *last_lsa(const Capture *capture) { return &LAST(capture->lsas); }
void drop_lsa(Capture *capture);

// Each checks that the metric fits its field.
void add_entry(Capture *capture, Entry entry);
void set_lsa_metric(Capture *capture, uint32_t metric, uint32_t line);

void set_lsa_age(Capture *capture, uint32_t age);

// False if the word is no neighbour's ID.
bool add_neighbour(Capture *capture, Slice id, uint32_t metric, bool is_narrow, uint32_t line);
void add_prefix(Capture *capture, Prefix prefix, uint32_t metric, bool is_narrow, bool is_down,
                uint32_t line);

void add_remark(Capture *capture, RemarkKind kind, uint32_t line);

void note_near_miss(Capture *capture, NearMiss kind, uint32_t line);
void note_headers(Capture *capture, LsaType type, uint32_t line);

#define FOR_EACH_ENTRY(entry, capture, lsa)                                                                  \
  for (Entry * (entry) = (lsa)->entry_count ? (capture)->entries.items + (lsa)->first_entry : NULL;          \
       (entry) && (entry) < (capture)->entries.items + (lsa)->first_entry + (lsa)->entry_count; (entry)++)
