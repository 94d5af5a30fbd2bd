// Chooses among the copies of each LSA, which several routers or several tries have printed.
#include "master/input/lsdb/steps.h"

// RFC 2328, section 13.1. Copies whose ages differ by less than this are the same.
enum { MAX_AGE_DIFFERENCE = 900 };

// Positive if `a` is newer, and 0 if both are the same LSA.
static int compare_versions(const Lsa *a, const Lsa *b) {
  if (a->type == LSA_ISIS)
    return a->sequence != b->sequence ? ORDER(a->sequence, b->sequence) : ORDER(a->is_aged, b->is_aged);
  if (a->sequence != b->sequence)
    return ORDER((int32_t)a->sequence, (int32_t)b->sequence);
  // A copy that is cut short may have lost its checksum.
  if (a->checksum && b->checksum && a->checksum != b->checksum)
    return ORDER(a->checksum, b->checksum);
  if (a->is_aged != b->is_aged)
    return ORDER(a->is_aged, b->is_aged);
  if (a->is_cut_short || b->is_cut_short)
    return 0;
  return (a->age + MAX_AGE_DIFFERENCE < b->age) - (b->age + MAX_AGE_DIFFERENCE < a->age);
}

// `verbose` prints the addresses of links, and `detail` may not.
static size_t amount_of_detail(const Capture *capture, const Lsa *lsa) {
  size_t amount = lsa->entry_count;
  FOR_EACH_ENTRY (entry, capture, lsa)
    amount += entry->address || entry->local_id;
  return amount;
}

static bool is_better(const Capture *capture, const Lsa *later, const Lsa *earlier) {
  int order = compare_versions(later, earlier);
  if (order)
    return order > 0;
  if (later->is_cut_short != earlier->is_cut_short)
    return earlier->is_cut_short;
  return later->entry_count >= earlier->entry_count &&
         amount_of_detail(capture, later) > amount_of_detail(capture, earlier);
}

static bool refuse_cut_lsa(Capture *capture, const Lsa *lsa) {
  capture->dialect = lsa->dialect;
  if (lsa->type == LSA_ISIS)
    return refuse_fragment(capture, lsa->line, "the capture is cut short: the LSP %s.%02x-%02x ends early",
                           shown_name(capture, lsa->origin), pseudonode_of(lsa), fragment_of(lsa));
  if (lsa->entry_count < lsa->link_count)
    return refuse_fragment(capture, lsa->line,
                           "the capture is cut short: the router LSA of %s has %u of its %u links",
                           address_text(lsa->origin).text, lsa->entry_count, lsa->link_count);
  return refuse_fragment(capture, lsa->line, "the capture is cut short: the LSA %s of %s ends early",
                         address_text(lsa->id).text, address_text(lsa->origin).text);
}

// The note of each key is its best copy so far.
static void choose_copies(Capture *capture, Interner *keys, Lsdb *lsdb) {
  FOR_EACH (lsa, capture->lsas) {
    if (!is_in_read_instance(capture, lsa))
      continue;
    uint32_t key[] = {lsa->type, lsa->type == LSA_EXTERNAL ? 0 : lsa->area, lsa->origin, lsa->id};
    uint32_t *best = interned_note(keys, intern(keys, key, sizeof key));
    lsdb->replaced_count += *best != NO_HANDLE && is_modelled(lsa->type);
    if (*best == NO_HANDLE || is_better(capture, lsa, &capture->lsas.items[*best]))
      *best = (uint32_t)(lsa - capture->lsas.items);
  }
}

// An LSP whose fragment 0 is purged counts no more, whatever its other fragments say.
static void check_first_fragment(Capture *capture, const Interner *keys, Lsa *lsp) {
  uint32_t key[] = {LSA_ISIS, lsp->area, lsp->origin, lsp_id(pseudonode_of(lsp), 0)};
  uint32_t first = interner_find(keys, key, sizeof key);
  if (first != NO_HANDLE) {
    lsp->is_aged = capture->lsas.items[*interned_note(keys, first)].is_aged;
    return;
  }
  capture->dialect = lsp->dialect;
  refuse_fragment(capture, lsp->line, "the capture has the LSP %s.%02x-%02x, but not its fragment 0",
                  shown_name(capture, lsp->origin), pseudonode_of(lsp), fragment_of(lsp));
}

bool keep_newest(Capture *capture, Lsdb *lsdb) {
  Interner keys = {0};
  choose_copies(capture, &keys, lsdb);
  for (uint32_t key = 0; key < interner_count(&keys) && !capture->has_failed; key++) {
    Lsa *lsa = &capture->lsas.items[*interned_note(&keys, key)];
    if (lsa->type == LSA_ISIS && fragment_of(lsa) && !lsa->is_aged)
      check_first_fragment(capture, &keys, lsa);
    lsa->is_current = !lsa->is_aged;
    if (lsa->is_current && lsa->is_cut_short)
      refuse_cut_lsa(capture, lsa);
    if (is_modelled(lsa->type))
      ++*(lsa->is_current ? &lsdb->lsa_count : &lsdb->aged_count);
  }
  interner_release(&keys);
  return !capture->has_failed;
}
