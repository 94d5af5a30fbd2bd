// Finds the BGP tables in a JSON document of FRR. The document comes in pieces and no tree is built, since
// that of a full table would be several times as large as the file.
#pragma once

#include "master/input/exits/bgp_path.h"

typedef struct {
  Prefix prefix;
  uint32_t path;
} PrefixPath;

// One router's paths in one VRF and address family.
typedef struct {
  uint32_t line;
  uint32_t router_id; // a text, or NO_HANDLE
  uint32_t default_local_pref;
  bool is_foreign;      // it is not for IPv4 unicast in the default VRF
  size_t foreign_count; // of the paths that lead to no IPv4 prefix
  Interner paths;       // the distinct BgpPaths; each one's note is its first line
  VECTOR(PrefixPath) rows;
} BgpTable;

typedef struct {
  bool (*take)(void *context, BgpTable *table); // it sets the error if it returns false
  void *context;
  Interner *texts;
  const char *file;
  Error *error;
} TableTaker;

typedef struct BgpDocument BgpDocument;

typedef enum {
  DOCUMENT_GOES_ON,
  DOCUMENT_ENDED,
  DOCUMENT_BROKEN, // the taker's error says why, unless the document had shown no sign of a BGP table
} DocumentProgress;

BgpDocument *bgp_document_new(TableTaker taker);
void bgp_document_free(BgpDocument *document);

// If the document ends in this piece, `piece` is left with what follows it.
DocumentProgress feed_bgp_document(BgpDocument *document, Slice *piece, uint32_t line);

// Whether what has been fed so far holds a BGP table, or the start of one.
bool has_bgp_table(const BgpDocument *document);
