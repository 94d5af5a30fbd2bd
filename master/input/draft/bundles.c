// Finds the cables that a `lag` or `bundle` makes members of one link.
#include "master/input/draft/cables.h"

#include "common/network/bundles.h"
#include "master/input/draft/interfaces.h"
#include "master/input/sheets/names.h"

#include <string.h>

uint32_t intern_bundle_name(Interner *names, const char *text) {
  if (is_placeholder(text) || spelling_of(text, "no|false"))
    return NO_HANDLE;
  const char *number = number_of_bundle(text);
  char *name = fold_name(number ? number : text);
  uint32_t handle = intern(names, name, strspn(name, "0123456789") ? strcspn(name, ".") : strlen(name));
  free(name);
  return handle;
}

MemoKey bundle_key(const DraftEdge *edge, uint32_t name) {
  int low = edge->ends[0] > edge->ends[1];
  return (MemoKey){edge->ends[low], edge->ends[!low], name};
}

// The two ends may each have their own name for a bundle. That of the end which the file names first counts.
static const char *bundle_of_cable(const Assembly *assembly, uint32_t edge) {
  const DraftAttribute *attribute = assembly->cast[OWNER_EDGE][ROLE_BUNDLE];
  const uint32_t *ends = assembly->draft->edges.items[edge].ends;
  uint32_t twin = twin_of(assembly, edge);
  DraftValue own = value_at(attribute, edge);
  DraftValue other = value_at(attribute, twin);
  return value_text(attribute, own == NO_VALUE || (other != NO_VALUE && ends[0] > ends[1]) ? other : own);
}

static bool read_min_links(Assembly *assembly, uint32_t edge, Bundle *bundle) {
  const DraftAttribute *attribute = assembly->cast[OWNER_EDGE][ROLE_MIN_LINKS];
  const char *text = value_text(attribute, edge_value(assembly, attribute, edge));
  Error *error = assembly->draft->error;
  uint32_t count = 0;
  if (is_placeholder(text))
    return true;
  bool is_valid = read_whole(assembly->network->rationals, text, &count, error);
  count += !count; // routers write 0 for their default
  if (is_valid && bundle->min_links && bundle->min_links != count)
    is_valid = bad_input(error, "another member of '%s' has %u", bundle->name, bundle->min_links);
  bundle->min_links = count;
  return is_valid || locate_value(assembly, attribute, edge);
}

// Only its capacity shows that such a row may stand for the whole bundle.
static void warn_of_sums(Assembly *assembly) {
  const Topology *topology = assembly->topology;
  Rationals *table = assembly->network->rationals;
  const Rational *capacities = topology->capacities.items;
  Rational *sums = allocate_zeroed(topology->bundles.count, sizeof *sums);
  uint32_t *sizes = allocate_zeroed(topology->bundles.count, sizeof *sizes);
  for (LinkIndex link = 0; link < topology->capacities.count; link++) {
    uint32_t bundle = topology->link_bundles.items[link];
    if (bundle != NO_HANDLE && capacities[link] != NO_RATIONAL)
      sums[bundle] = rational_add(table, sums[bundle], capacities[link]), sizes[bundle]++;
  }
  for (LinkIndex link = 0; link < topology->capacities.count; link++) {
    uint32_t bundle = topology->link_bundles.items[link];
    // Each cable was counted in both directions.
    if (bundle == NO_HANDLE || capacities[link] == NO_RATIONAL || sizes[bundle] < 2 * 3 ||
        rational_multiply(table, capacities[link], rational_fraction(table, 4, 1)) != sums[bundle])
      continue;
    draft_warn(assembly->draft,
               "line %u has the capacity of all other members of '%s' together, but counts as one more; if "
               "it is the "
               "bundle itself, remove it",
               assembly->draft->edges.items[assembly->origins.items[link]].line,
               topology->bundles.items[bundle].name);
    break;
  }
  free(sums);
  free(sizes);
}

bool read_bundles(Assembly *assembly) {
  Topology *topology = assembly->topology;
  Draft *draft = assembly->draft;
  if (!assembly->cast[OWNER_EDGE][ROLE_BUNDLE])
    return true;
  Interner names = {0};
  Memo bundles = {0};
  uint32_t *bundle_of = fill_with_none(&topology->link_bundles, topology->links.count);
  bool done = true;
  for (LinkIndex link = 0; done && link < topology->links.count; link++) {
    uint32_t edge = assembly->origins.items[link];
    const char *name = bundle_of_cable(assembly, edge);
    MemoKey key = bundle_key(&draft->edges.items[edge], intern_bundle_name(&names, name));
    if (key.c == NO_HANDLE)
      continue;
    if ((bundle_of[link] = memo_find(&bundles, key)) == NO_HANDLE) {
      bundle_of[link] = memo_store(&bundles, key, (uint32_t)topology->bundles.count);
      PUSH(topology->bundles, (Bundle){arena_copy_text(&topology->names, name, strlen(name)), 0});
    }
    done = read_min_links(assembly, edge, &topology->bundles.items[bundle_of[link]]);
  }
  FOR_EACH (bundle, topology->bundles)
    bundle->min_links += !bundle->min_links;
  topology->link_bundles.count = topology->bundles.count ? topology->links.count : 0;
  interner_release(&names);
  memo_release(&bundles);
  if (done && topology->bundles.count)
    warn_of_sums(assembly);
  LinkIndex odd = NO_LINK;
  const char *flaw = done ? flaw_of_bundles(topology, &odd) : NULL;
  return flaw ? draft_refuse(draft, draft->edges.items[assembly->origins.items[odd]].line,
                             "the bundle '%s' %s", topology->bundles.items[bundle_of[odd]].name, flaw)
              : done;
}
