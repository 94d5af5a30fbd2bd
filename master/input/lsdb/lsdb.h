// A link-state database, whichever protocol and vendor it came from: what the current copy of each LSA or LSP
// says. Nothing here has been checked against what other routers say, so a link may have only one end.
#pragma once

#include "common/base/arena.h"
#include "common/base/error.h"
#include "common/network/prefix.h"
#include "master/input/sheets/intake.h"

typedef enum { LSDB_OSPF, LSDB_ISIS } LsdbProtocol;

// An area is OSPF's area ID. In IS-IS, level 2 is the backbone, and all of level 1 is LSDB_LEVEL_1.
enum { LSDB_BACKBONE = 0, LSDB_LEVEL_1 = 1 };

// Each router that anything names, in the order of their own first LSAs. Those that have none come last.
typedef struct {
  const char *id;       // its router ID or system ID; its hostname where the text has nothing else
  const char *hostname; // or NULL
  Address router_id;    // in IS-IS, that of TLV 134, or 0
} LsdbRouter;

// A router LSA, or all fragments of one router's LSP in one level.
typedef struct {
  uint32_t router, area, line;
  bool is_asbr;                    // OSPF's E bit among the flags
  bool refuses_externals;          // the text shows OSPF's options, and their E bit is clear
  bool is_attached, is_overloaded; // IS-IS, from fragment 0
} LsdbPresence;

// A network LSA, or a pseudonode's LSP.
typedef struct {
  const char *name; // OSPF: the designated router's address. IS-IS: as `r4.04`, by hostname if known
  Prefix subnet;    // OSPF only
  uint32_t area, line;
  uint32_t first_member, member_count; // in `lan_members`
} LsdbLan;

// One end of a link. If the LAN has no LSA or LSP in that area, `neighbour` is NO_HANDLE.
typedef struct {
  uint32_t presence;  // of the router that announces it
  uint32_t neighbour; // a router, or a LAN
  bool leads_to_lan;
  bool is_unusable; // it has IS-IS's largest wide metric
  uint32_t metric, line;
  // Each is 0 where the text has none. In OSPF, `address` is the link data, which may be an interface's
  // index.
  Address address, remote_address;
  uint32_t local_id, remote_id;
} LsdbAdjacency;

typedef enum {
  LSDB_OWN,          // OSPF: a stub link. IS-IS: a prefix whose down bit is clear
  LSDB_SUMMARY,      // OSPF: a summary LSA. IS-IS: a prefix of level 1 whose down bit is set
  LSDB_ASBR_SUMMARY, // `asbr` takes the place of the prefix
  LSDB_EXTERNAL_1,   // these two have no area
  LSDB_EXTERNAL_2,
} LsdbPrefixKind;

// Those with a metric that means "unreachable" are left out.
typedef struct {
  LsdbPrefixKind kind;
  uint32_t router, area, metric;
  Prefix prefix;
  uint32_t asbr; // a router
} LsdbPrefix;

// Zeroed, it is empty.
typedef struct {
  LsdbProtocol protocol;
  const char *syntax;  // for people, as "Cisco text" or "IETF JSON"
  const char *command; // what to type on such a router to get the whole database, for messages
  size_t lsa_count, replaced_count, aged_count; // those that count; older copies; those that have aged out
  VECTOR(LsdbRouter) routers;
  VECTOR(LsdbPresence) presences; // at most one for a router and an area
  VECTOR(LsdbLan) lans;
  Handles lan_members;               // routers
  VECTOR(LsdbAdjacency) adjacencies; // by presence, and then in the order of the text
  VECTOR(LsdbPrefix) prefixes;
  Arena names;
} Lsdb;

// Whether the text is a database, or a terminal's log of an attempt to print one. It is cheap for other
// files.
bool looks_like_lsdb(const char *text);

// `text` is decoded, and ends with a NUL. It warns of what the database has and the model lacks. The result
// has a presence, and the caller releases it on error too.
bool read_lsdb(const char *file, const char *text, const Intake *intake, Lsdb *lsdb, Error *error);

void lsdb_release(Lsdb *lsdb);
