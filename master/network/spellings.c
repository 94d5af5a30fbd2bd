// Decides which of a file's attribute names are ours. `Fail` must not be passed over in silence, so
// names match in any letter case, and a name that only resembles ours gets a warning.
#include "master/network/draft.h"

#include "common/base/suggestion.h"

#include <ctype.h>
#include <string.h>

void draft_offer(Draft *draft, Owner owner, const char *name) {
  if (*name)
    intern(&draft->offered[owner], name, strlen(name));
}

static const char *skip_joiners(const char *text) { return text + strspn(text, " _-"); }

static bool is_same_words(const char *a, const char *b) {
  for (;; a++, b++) {
    a = skip_joiners(a), b = skip_joiners(b);
    if (!*a || tolower((unsigned char)*a) != tolower((unsigned char)*b))
      return *a == *b;
  }
}

static bool choose(Draft *draft, Attribute attribute, const char *wanted) {
  const Interner *names = &draft->offered[attribute_owner(attribute)];
  const char **chosen = &draft->spellings[attribute];
  *chosen = NULL;
  bool has_exact = interner_find(names, wanted, strlen(wanted)) != NO_HANDLE;
  // Nodes carry many notes, so `Type` beside `type` is no mistake there; and --cost can tell `w` from `W`.
  bool exact_decides = has_exact && (attribute < FIRST_EDGE_ATTRIBUTE || attribute == ATTRIBUTE_COST);
  for (uint32_t i = 0; i < interner_count(names); i++) {
    const char *name = interned_bytes(names, i);
    if (exact_decides ? strcmp(name, wanted) != 0 : !is_same_words(name, wanted))
      continue;
    if (*chosen)
      return draft_refuse(draft, 0, "both '%s' and '%s' could be the attribute %s; rename one", *chosen, name,
                          wanted);
    *chosen = name;
  }
  return true;
}

static bool refuse_cost(Draft *draft) {
  const Interner *names = &draft->offered[OWNER_EDGE];
  Suggestion suggestion = {.wanted = draft->cost_attribute};
  for (uint32_t i = 0; i < interner_count(names); i++)
    suggestion_offer(&suggestion, interned_bytes(names, i));
  char *hint = suggestion_hint(&suggestion);
  draft_refuse(draft, 0, "no link has the attribute '%s', which --cost names%s", draft->cost_attribute, hint);
  free(hint);
  return false;
}

static void warn_of_near_miss(Draft *draft) {
  const Interner *names = &draft->offered[OWNER_EDGE];
  for (uint32_t i = 0; i < interner_count(names); i++) {
    const char *name = interned_bytes(names, i);
    if (name != draft->spellings[ATTRIBUTE_COST] &&
        (strcasestr(name, "fail") || strcasestr(name, "probab"))) {
      draft_warn(draft, "'%s' is ignored; a link's failure probability must be named 'fail'", name);
      return;
    }
  }
}

bool draft_choose_spellings(Draft *draft) {
  const Values wanted = {"label",    "type", "level",  "src_port",
                         "dst_port", "fail", "abtype", draft->cost_attribute};
  for (Attribute attribute = 0; attribute < ATTRIBUTE_COUNT; attribute++)
    if (wanted[attribute] && !choose(draft, attribute, wanted[attribute]))
      return false;
  if (interner_find(&draft->offered[OWNER_NODE], "fail", 4) != NO_HANDLE)
    draft_warn(draft, "'fail' on a node is ignored: only links fail");
  if (!draft->spellings[ATTRIBUTE_FAIL])
    warn_of_near_miss(draft);
  return !draft->cost_attribute || draft->spellings[ATTRIBUTE_COST] || refuse_cost(draft);
}
