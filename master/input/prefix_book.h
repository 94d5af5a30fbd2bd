// All prefixes of a router's database. The topology gets only those that traffic goes to, when a flag or a
// demand names them.
#pragma once

#include "common/base/memo.h"
#include "common/network/igp.h"

typedef struct {
  uint32_t first, count; // its announcements, in their order
  uint32_t match;        // NO_HANDLE until it is asked for
} PrefixEntry;

// For `inspect`.
typedef struct {
  const char *name;
  size_t routers, borders, cables;
  bool is_stub;
} AreaFacts;

// Zeroed, it is that of a network with no database.
typedef struct {
  const char *protocol, *syntax;
  size_t lsa_count, replaced_count, aged_count, fixed_count, held_count;
  VECTOR(AreaFacts) areas;
  Handles router_ids; // by switch; 0 where the database has none

  VECTOR(PrefixEntry) entries;
  VECTOR(Announcement) announcements;
  Memo entry_of;    // by address and length
  uint64_t lengths; // a bit for each that some entry has

  bool keeps_metrics; // while the routers' own addresses get their matches, if BGP is to compare their costs
  Interner matches;   // as the topology has them: each is its announcements, and then its shorter match
  Memo target_of;     // by address and length
  Memo first_alike;   // by match, and whether it is a default route: the first target that had it
  Handles alike;      // by anycast: the first target that is routed as it is
} PrefixBook;

static inline void prefix_book_release(PrefixBook *book) {
  RELEASE(book->areas);
  RELEASE(book->router_ids);
  RELEASE(book->entries);
  RELEASE(book->announcements);
  RELEASE(book->alike);
  memo_release(&book->entry_of);
  memo_release(&book->target_of);
  memo_release(&book->first_alike);
  interner_release(&book->matches);
}
