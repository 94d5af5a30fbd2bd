#include "master/network/oddities.h"

#include "common/base/memo.h"
#include "master/sheets/names.h"

#include <string.h>

static bool joins_switches(const Draft *draft, const DraftEdge *edge) {
  return !draft->nodes.items[edge->ends[0]].is_host && !draft->nodes.items[edge->ends[1]].is_host;
}

static bool is_listed(const Memo *pairs, uint32_t from, uint32_t to, bool is_directed) {
  return memo_find(pairs, (MemoKey){from, to, is_directed}) != NO_HANDLE;
}

static void warn_of_one_way_links(Draft *draft, const Memo *pairs) {
  size_t count = 0;
  const DraftEdge *first = NULL;
  FOR_EACH (edge, draft->edges) {
    uint32_t from = edge->ends[0];
    uint32_t to = edge->ends[1];
    if (!edge->is_directed || !joins_switches(draft, edge) || is_listed(pairs, to, from, true) ||
        is_listed(pairs, to, from, false) || is_listed(pairs, from, to, false))
      continue;
    first = count++ ? first : edge;
  }
  if (first)
    draft_warn(draft, "%zu one-way %s no way back, such as the one from '%s' to '%s'", count,
               count == 1 ? "link has" : "links have", draft_id(draft, first->ends[0]),
               draft_id(draft, first->ends[1]));
}

// A list that was exported by direction has twice the links that its author has in mind.
static void warn_of_mirrored_links(Draft *draft, const Memo *pairs) {
  FOR_EACH (edge, draft->edges)
    if (edge->is_directed || !is_listed(pairs, edge->ends[1], edge->ends[0], false))
      return;
  if (draft->edges.count)
    draft_warn(draft,
               "every link is listed in both directions; links here are two-way, so each pair counts as "
               "two parallel links");
}

static void warn_of_unpaired_ports(Draft *draft) {
  FOR_EACH (edge, draft->edges)
    if (edge->is_directed && edge->ports[1] == NO_PORT && draft->nodes.items[edge->ends[1]].level &&
        joins_switches(draft, edge)) {
      draft_warn(draft,
                 "one-way links without ports get a port each, so F10 cannot tell the way that a packet "
                 "came; give src_port and dst_port, or use undirected edges");
      return;
    }
}

static void warn_of_lookalikes(Draft *draft) {
  Interner folded = {0}; // only of the names that folding changes; each note is the node
  uint32_t twin = NO_HANDLE;
  for (uint32_t node = 0; node < draft->nodes.count && twin == NO_HANDLE; node++) {
    char *name = fold_name(draft_id(draft, node));
    if (strcmp(name, draft_id(draft, node)) != 0) {
      uint32_t *earlier = interned_note(&folded, intern(&folded, name, strlen(name)));
      twin = *earlier != NO_HANDLE ? *earlier : interner_find(&draft->ids, name, strlen(name));
      *earlier = node;
    }
    if (twin != NO_HANDLE)
      draft_warn(draft, "'%s' and '%s' look alike, but are two nodes", draft_id(draft, twin),
                 draft_id(draft, node));
    free(name);
  }
  interner_release(&folded);
}

void warn_of_oddities(Draft *draft) {
  Memo pairs = {0}; // (source, target, is_directed), as a set
  FOR_EACH (edge, draft->edges)
    if (!is_listed(&pairs, edge->ends[0], edge->ends[1], edge->is_directed))
      memo_store(&pairs, (MemoKey){edge->ends[0], edge->ends[1], edge->is_directed}, 0);
  warn_of_one_way_links(draft, &pairs);
  warn_of_mirrored_links(draft, &pairs);
  memo_release(&pairs);
  warn_of_unpaired_ports(draft);
  warn_of_lookalikes(draft);
}
