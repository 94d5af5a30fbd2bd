// Shortest paths that follow failures. A repair visits only the switches that lose a best link, and failures
// are undone last first, as a depth-first search over scenarios needs.
//
//   Outage *outage = outage_new(graph, risks);
//   ShortestPaths paths = shortest_paths_to(outage, only_switch(&destination));
//   outage_fail(outage, risk);
//   shortest_paths_repair(&paths);  // for each destination that is looked at under this failure
//   ... has_path(), FOR_EACH_BEST_LINK, further failures ...
//   outage_restore(outage);         // undoes the repairs too
#pragma once

#include "common/network/switch_set.h"
#include "common/routing/link_state.h"

struct ShortestPaths {
  Outage *outage;
  Limb *best;      // the set of links that lie on a shortest path
  Limb *distances; // by switch, each of the outage's width
};

// To the nearest of the destinations, over the links that are up. The result holds until one of the present
// failures is restored. It must not be moved or released while it has repairs to undo.
ShortestPaths shortest_paths_to(Outage *outage, SwitchSet destinations);
void shortest_paths_release(ShortestPaths *paths);

// Takes in the latest failure; the paths must have taken in all earlier ones. Each switch whose distance or
// best links change is appended once to the outage's `changes`.
void shortest_paths_repair(ShortestPaths *paths);

// A destination has a path even while it is down: ask is_switch_down().
static inline bool has_path(const ShortestPaths *paths, SwitchIndex from) {
  size_t width = paths->outage->width;
  return limbs_less(paths->distances + from * width, paths->outage->infinity, width);
}

// Having no path is farthest.
static inline bool is_nearer(const ShortestPaths *paths, SwitchIndex a, SwitchIndex b) {
  size_t width = paths->outage->width;
  return limbs_less(paths->distances + a * width, paths->distances + b * width, width);
}

static inline bool is_best_link(const ShortestPaths *paths, LinkIndex link) {
  const LinkEnds *ends = &paths->outage->ends[link];
  return paths->best[ends->word] >> ends->bit & 1;
}

#define FOR_EACH_WORD(word, words, at)                                                                       \
  for (uint32_t(word) = (at); (word) != NO_HANDLE; (word) = (words)[word].next)

// The same, but with no loop at all where `is_plain` is known to be true.
#define FOR_EACH_WORD_IF(is_plain, word, words, at)                                                          \
  for (uint32_t(word) = (at), more = 1; more;                                                                \
       (word) = (is_plain) ? NO_HANDLE : (words)[word].next, more = (word) != NO_HANDLE)

// The links of one word of a set, by rising port.
#define FOR_EACH_BIT(link, bits, first)                                                                      \
  for (Limb rest = (bits), (link); rest && ((link) = (first) + (Limb)__builtin_ctzl(rest), true);            \
       rest &= rest - 1)

// By rising port. `break` does not leave it.
#define FOR_EACH_BEST_LINK(link, paths, from)                                                                \
  FOR_EACH_WORD (best_word, (paths)->outage->words.items, from)                                              \
    FOR_EACH_BIT (link, (paths)->best[best_word], (paths)->outage->words.items[best_word].first)

// The one with the lowest port, which spf takes. NO_LINK at a destination, and where there is no path.
static inline LinkIndex first_best_link(const ShortestPaths *paths, SwitchIndex from) {
  FOR_EACH_BEST_LINK (link, paths, from)
    return (LinkIndex)link;
  return NO_LINK;
}

static inline uint32_t best_link_count(const ShortestPaths *paths, SwitchIndex from) {
  uint32_t count = 0;
  FOR_EACH_WORD (word, paths->outage->words.items, from)
    count += (uint32_t)__builtin_popcountl(paths->best[word]);
  return count;
}
