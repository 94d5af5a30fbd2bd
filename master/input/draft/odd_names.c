// Warnings of names that are valid, but may not be what the file's author meant.
#include "master/input/draft/assembly.h"

#include "master/input/sheets/names.h"

#include <ctype.h>
#include <string.h>

static bool is_folded(const char *name) {
  while ((*name >= 'a' && *name <= 'z') || (*name >= '0' && *name <= '9') || *name == '-' || *name == '_')
    name++;
  return !*name;
}

// A neighbour table often has "leaf1" at one end, and "leaf1.example.de" or "leaf1(FOC1234X0AB)" at the
// other. Cuts off the serial number, or the last part of the domain, and returns whether there was one.
static bool drop_suffix(char *name) {
  enum { SHORTEST_SERIAL = 6 };
  char *bracket = strrchr(name, '(');
  bool is_serial = bracket && strlen(bracket) >= SHORTEST_SERIAL + 2 && name[strlen(name) - 1] == ')' &&
                   strpbrk(bracket, "0123456789") && !strchr(bracket, ' ');
  char *suffix = is_serial ? bracket : strrchr(name, '.');
  if (!suffix || suffix == name || (!is_serial && !isalpha((unsigned char)suffix[1])))
    return false;
  *suffix = '\0';
  tidy_spaces(name);
  return true;
}

static bool is_kept(const Draft *draft, uint32_t node) { return draft->nodes.items[node].kind <= NODE_HOST; }

// The node whose folded name this is, or NO_HANDLE.
static uint32_t find_folded(const Draft *draft, const Interner *folded, const char *name) {
  uint32_t node = interner_find(&draft->ids, name, strlen(name));
  if (node != NO_HANDLE && is_kept(draft, node))
    return node;
  uint32_t handle = interner_find(folded, name, strlen(name));
  return handle == NO_HANDLE ? NO_HANDLE : *interned_note(folded, handle);
}

static void warn_of_lookalikes(Draft *draft) {
  Interner folded = {0}; // of the names that are not plainly folded; each note is the first node
  Handles nodes = {0};
  for (uint32_t node = 0; node < draft->nodes.count; node++) {
    if (is_folded(draft_id(draft, node)) || !is_kept(draft, node))
      continue;
    char *name = fold_name(draft_id(draft, node));
    uint32_t *first = interned_note(&folded, intern(&folded, name, strlen(name)));
    *first = *first == NO_HANDLE ? node : *first;
    PUSH(nodes, node);
    free(name);
  }
  uint32_t twin = NO_HANDLE;
  for (size_t i = 0; i < nodes.count && twin == NO_HANDLE; i++) {
    uint32_t node = nodes.items[i];
    char *name = fold_name(draft_id(draft, node));
    do
      twin = find_folded(draft, &folded, name) == node ? NO_HANDLE : find_folded(draft, &folded, name);
    while (twin == NO_HANDLE && drop_suffix(name));
    if (twin != NO_HANDLE)
      draft_warn(draft, "'%s' and '%s' look alike, but are two nodes", draft_id(draft, twin),
                 draft_id(draft, node));
    free(name);
  }
  interner_release(&folded);
  RELEASE(nodes);
}

// NetBox joins the devices at the end of a breakout cable with commas.
static void warn_of_breakouts(Assembly *assembly) {
  Draft *draft = assembly->draft;
  const DraftAttribute *ports = assembly->cast[OWNER_EDGE][ROLE_SOURCE_PORT];
  bool is_netbox = ports && contains_any(ports->name, "termination");
  for (uint32_t node = 0; draft->is_sheet && node < draft->nodes.count; node++) {
    const char *name = draft_id(draft, node);
    const char *comma = strchr(name, ',');
    if (!comma || !is_kept(draft, node) ||
        (!(is_netbox && comma[1] != ' ') &&
         interner_find(&draft->ids, name, (size_t)(comma - name)) == NO_HANDLE))
      continue;
    draft_warn(
        draft,
        "'%s' on line %u looks like the devices of a breakout cable, but counts as one node; give each a "
        "row, or leave the row out with --where",
        name, draft->nodes.items[node].line);
    return;
  }
}

static void warn_of_namesakes(Draft *draft, const DraftAttribute *const sites[2]) {
  if (!sites[0] || !sites[1])
    return;
  const char **site_of = allocate_zeroed(draft->nodes.count, sizeof *site_of);
  for (uint32_t end = 0; end < 2 * draft->edges.count; end++) {
    const DraftEdge *edge = &draft->edges.items[end / 2];
    uint32_t node = edge->ends[end % 2 != edge->is_reversed];
    const char *site = value_text(sites[end % 2], value_at(sites[end % 2], end / 2));
    if (!*site || edge->is_dropped)
      continue;
    if (site_of[node] && strcasecmp(site_of[node], site) != 0) {
      draft_warn(draft, "'%s' is at the sites '%s' and '%s', but counts as one node; give each its own name",
                 draft_id(draft, node), site_of[node], site);
      break;
    }
    site_of[node] = site;
  }
  free(site_of);
}

void warn_of_odd_names(Assembly *assembly) {
  Draft *draft = assembly->draft;
  warn_of_namesakes(draft, &assembly->cast[OWNER_EDGE][ROLE_SOURCE_SITE]);
  warn_of_lookalikes(draft);
  warn_of_breakouts(assembly);
  VECTOR(const char *) names = {0};
  for (uint32_t node = 0; node < draft->nodes.count; node++)
    if (is_kept(draft, node) && is_placeholder(draft_id(draft, node)))
      PUSH(names, draft_id(draft, node));
  char *list = list_in_quotes(names.items, names.count);
  if (names.count == 1)
    draft_warn(draft, "%s looks like a placeholder, but counts as a node; --without %s leaves it out", list,
               list);
  else if (names.count)
    draft_warn(draft, "%s look like placeholders, but count as nodes; --without leaves them out", list);
  free(list);
  RELEASE(names);
}
