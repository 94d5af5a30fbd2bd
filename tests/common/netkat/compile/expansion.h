// Random source text from a grammar. In a rule's text:
//
//   a|b      one of the alternatives; the first must not recurse
//   $name    another rule; if the name is capitalised, one alternative holds for the whole text
//   `N;text` the text for each index from 1 to N, joined by `;`, `,`, a space, `/` (else) or `o` (or)
//   # and ^  the innermost index, and the one around it
//   %N       a number from 1 to N; %2 and %3 are below 2 and 3
//
// N is P (ports), S (switches) or W (the arms of a wide case). In lower case, it means some of them.
#pragma once

#include "tests/support/random.h"

typedef struct {
  const char *name, *usual;
  const char *near_misses; // taken now and then, in some of the texts; may be NULL
} GrammarRule;

// The rules end with an empty one. The caller frees the text.
char *expand_grammar(const GrammarRule *rules, const char *start, Random *random);
