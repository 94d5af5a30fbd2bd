#include "master/output/prism/names.h"

#include <string.h>

// The keywords of PRISM 4.9's grammar, then those of Storm's, then the functions and operators of either.
static const char RESERVED[] =
    " A C E F G I P R S U W X Pmax Pmaxmax Pmaxmin Pmin Pminmax Pminmin Rmax Rmaxmax Rmaxmin Rmin Rminmax"
    " Rminmin bool clock const ctmc double dtmc endinit endinvariant endmodule endobservables endrewards"
    " endsystem false filter formula func global init int invariant label max maxmax maxmin mdp min minmax"
    " minmin module nondeterministic observable observables pomdp popta prob probabilistic pta rate rewards"
    " stochastic system true"
    " atLeastOneOf atMostOneOf ctmdp endplayer exactlyOneOf ma player smg"
    " ceil floor log mod multi pow round LRA T ";

// Storm ends an expression at this word, even in the middle of a name.
static const char END_OF_MODULE[] = "endmodule";

bool is_legal_name(const char *name) {
  char *word = format_string(" %s ", name);
  bool reserved = strstr(RESERVED, word) != NULL;
  free(word);
  // Storm keeps names that start with two underscores for itself.
  return !reserved && strncmp(name, "__", 2) != 0 && !strstr(name, END_OF_MODULE);
}

const char *claim_name(Interner *taken, const char *wish) {
  char *name = format_string(is_legal_name(wish) ? "%s" : "f_%s", wish);
  for (char *word = name; (word = strstr(word, END_OF_MODULE));)
    *word = 'E';
  uint32_t stem = interner_find(taken, name, strlen(name));
  while (interner_find(taken, name, strlen(name)) != NO_HANDLE) {
    uint32_t *last_suffix = interned_note(taken, stem);
    *last_suffix = *last_suffix == NO_HANDLE ? 2 : *last_suffix + 1;
    free(name);
    const char *base = interned_bytes(taken, stem);
    // A second underscore after a lone one would make Storm's prefix.
    name = format_string("%s%s%u", base, strcmp(base, "_") == 0 ? "" : "_", *last_suffix);
  }
  uint32_t handle = intern(taken, name, strlen(name));
  free(name);
  return interned_bytes(taken, handle);
}
