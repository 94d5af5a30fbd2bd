// Who announces one prefix in each area, or would if it had a route.
#pragma once

#include "common/routing/areas.h"

// A drained router takes only the packets that it delivers. So what it owns of a shorter match is a muted
// source, which no other router uses.
typedef enum { SOURCE_OWNER, SOURCE_MUTED_OWNER, SOURCE_FIXED_SUMMARY, SOURCE_COMPUTED_SUMMARY } SourceKind;

typedef struct Source {
  SourceKind kind;
  SwitchIndex router;
  Vertex vertex;
  uint32_t area;
  MatchSources *match;
  LinkIndex cable; // the link of the cabling whose subnet this is, or NO_LINK
  Cost cost;       // that it announces. A computed summary has the one that was last worked out
  uint64_t cost_stamp, pinned_trace; // when that was, and when its way was last pinned
  bool is_in_use;                    // some route has looked at its tree
} Source;

typedef struct {
  Source *items;
  size_t count;
} Sources;

typedef struct {
  uint64_t rank; // type 1 comes first, and then type 2 by its metric
  Cost cost;     // of type 1; else 0
  SwitchIndex router;
  uint32_t asbr_match;
  MatchSources *asbr; // NULL until a route needs it
} External;

typedef enum { MATCH_PREFIX, MATCH_ASBR, MATCH_WAY_OUT } MatchKind;

struct MatchSources {
  MatchKind kind;
  VECTOR(Source) sources;     // by area, and in each the owners before the summaries
  uint32_t *first_source;     // for each area, of those two
  VECTOR(External) externals; // by rank
  Handles fixed_announcers;   // rising
  bool has_cables;
  bool is_shorter; // than the destination's longest match, or of an ASBR of such a match
  uint32_t shorter_match;
  MatchSources *shorter; // NULL until a route needs it
};

static inline Sources sources_between(const MatchSources *match, size_t first, size_t end) {
  return (Sources){match->sources.items + match->first_source[first],
                   match->first_source[end] - match->first_source[first]};
}
static inline Sources owners_in(const MatchSources *match, size_t area) {
  return sources_between(match, 2 * area, 2 * area + 1);
}
static inline Sources summaries_in(const MatchSources *match, size_t area) {
  return sources_between(match, 2 * area + 1, 2 * area + 2);
}
static inline Sources sources_in(const MatchSources *match, size_t area) {
  return sources_between(match, 2 * area, 2 * area + 2);
}

// The areas keep these.
MatchSources *sources_of_match(Areas *areas, uint32_t match, bool is_shorter);

// NULL if nothing holds the prefix. In IS-IS the last match is the way out of level 1.
MatchSources *shorter_match(Areas *areas, MatchSources *match);

// Of a prefix that these switches own in each of their areas. The caller frees it.
MatchSources *sources_of_switches(Areas *areas, SwitchSet switches);

void match_sources_free(MatchSources *match);
