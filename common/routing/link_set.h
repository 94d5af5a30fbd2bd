// Some of one switch's links, as a view of words of bits. It is used up as it is read:
//
//   for (LinkIndex link; take_link(&set, &link);)
#pragma once

#include "common/base/limbs.h"
#include "common/network/topology.h"

typedef struct {
  Limb bits;       // 0 only if the set is empty
  LinkIndex first; // the link of the lowest bit
  uint32_t words_left;
  const Limb *next_word;
} LinkSet;

ALWAYS_INLINE void skip_empty_words(LinkSet *set) {
  for (; !set->bits && set->words_left; set->words_left--, set->first += LIMB_BITS)
    set->bits = *set->next_word++;
}

ALWAYS_INLINE LinkSet link_set(const Limb *words, size_t count, LinkIndex first, bool only_lowest) {
  LinkSet set = {*words, first, (uint32_t)count - 1, words + 1};
  skip_empty_words(&set);
  set.bits &= -set.bits | ((Limb)only_lowest - 1);
  set.words_left = only_lowest ? 0 : set.words_left;
  return set;
}

ALWAYS_INLINE bool has_links(LinkSet set) { return set.bits; }

// The set must have links.
ALWAYS_INLINE LinkIndex lowest_link(LinkSet set) { return set.first + (LinkIndex)__builtin_ctzl(set.bits); }

// By rising port.
ALWAYS_INLINE bool take_link(LinkSet *set, LinkIndex *link) {
  if (!has_links(*set))
    return false;
  *link = lowest_link(*set);
  set->bits &= set->bits - 1;
  skip_empty_words(set);
  return true;
}

ALWAYS_INLINE uint32_t link_count(LinkSet set) {
  uint32_t count = 0;
  for (LinkIndex link; take_link(&set, &link);)
    count++;
  return count;
}
