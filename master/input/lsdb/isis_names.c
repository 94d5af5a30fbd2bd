// Routers print a hostname in place of a system ID where they know one, and may cut it short:
//
//   amsterdam-core.00-00 ...
//     Hostname: amsterdam-core-1
//     Extended Reachability: 0000.0000.0002.00 (Metric: 10)
//
// The hostname TLVs give the whole names, and a table of hostnames gives their system IDs.
#include "master/input/lsdb/steps.h"

// FRR and Cisco's systems keep as many letters as a system ID has.
enum { SHORTEST_CUT_NAME = 14 };

typedef struct {
  uint32_t system_id, other_system_id; // of a hostname
  uint32_t alias;                      // the hostname of an LSP that had this other name in its ID
  uint32_t last_run;                   // the first LSP of the last run with this name, plus one
  bool is_hostname;
} NameFacts;

typedef struct {
  const char *text;
  uint32_t name;
} Hostname;

typedef struct {
  Capture *capture;
  NameFacts *facts;                        // by name
  VECTOR(Hostname) long_names;             // sorted; those that may have been cut
  size_t longest_neighbour[DIALECT_COUNT]; // a shorter name of a neighbour has not been cut
} Resolver;

static Slice name_slice(const Capture *capture, uint32_t name) {
  return (Slice){name_text(capture, name), interned_size(&capture->names, name)};
}

static bool is_id(const Resolver *resolver, uint32_t name) {
  return is_system_id(name_slice(resolver->capture, name));
}

static void learn_hostname(Resolver *resolver, uint32_t hostname, uint32_t system_id) {
  NameFacts *facts = &resolver->facts[hostname];
  Slice text = name_slice(resolver->capture, hostname);
  if (!facts->is_hostname && text.length >= SHORTEST_CUT_NAME)
    PUSH(resolver->long_names, (Hostname){text.start, hostname});
  facts->is_hostname = true;
  if (!system_id)
    return;
  *interned_note(&resolver->capture->names, system_id) = hostname;
  *(!facts->system_id || facts->system_id == system_id ? &facts->system_id : &facts->other_system_id) =
      system_id;
}

// A router's own hostname may stand for another system ID in a VRF that is not read.
static void learn_from_tables(Resolver *resolver) {
  const Capture *capture = resolver->capture;
  bool *is_unread = allocate_zeroed(interner_count(&capture->names), sizeof *is_unread);
  FOR_EACH (instance, capture->instances)
    is_unread[instance->source.vrf] = instance->has_lsas;
  FOR_EACH (instance, capture->instances)
    is_unread[instance->source.vrf] &= !instance->is_read;
  FOR_EACH (row, capture->hostnames)
    if (!is_unread[row->vrf])
      learn_hostname(resolver, row->hostname, row->system_id);
  free(is_unread);
}

static bool refuse_ambiguity(Resolver *resolver, uint32_t line, uint32_t name, const char *one,
                             const char *other) {
  return capture_refuse(resolver->capture, line,
                        "'%s' may be the router '%s' or '%s'; print the database with dynamic hostnames "
                        "turned off, so that it has system IDs",
                        name_text(resolver->capture, name), one, other);
}

// A listing is sorted by LSP ID, so the LSPs of one router are a run. It ends where the numbers start again,
// even if the name stays the same.
static Lsa *end_of_run(const Capture *capture, Lsa *first) {
  Lsa *next = first + 1;
  while (next < capture->lsas.items + capture->lsas.count && next->origin == first->origin &&
         next->listing == first->listing && next->area == first->area && next->id > next[-1].id)
    next++;
  return next;
}

static void check_for_namesake(Resolver *resolver, const Lsa *first) {
  Capture *capture = resolver->capture;
  uint32_t *last_run = &resolver->facts[first->origin].last_run;
  const Lsa *other = *last_run ? &capture->lsas.items[*last_run - 1] : NULL;
  if (other && other->listing == first->listing && other->area == first->area && other->id == first->id &&
      other->checksum != first->checksum && !other->is_aged)
    capture_refuse(capture, first->line,
                   "two routers have the hostname '%s', here and in line %u; print the database with dynamic "
                   "hostnames turned off, so that it has system IDs",
                   name_text(capture, first->origin), other->line);
  *last_run = (uint32_t)(first - capture->lsas.items) + 1;
}

// Each LSP of the run gets the hostname that one of them has. That of a purge is of the router that purged.
static void learn_from_run(Resolver *resolver, Lsa *first, const Lsa *end) {
  uint32_t hostname = NO_NAME, spelling = first->origin;
  for (const Lsa *lsp = first; lsp < end && !hostname; lsp++)
    hostname = lsp->is_aged || pseudonode_of(lsp) ? NO_NAME : lsp->hostname;
  bool has_id = is_id(resolver, spelling);
  for (Lsa *lsp = first; lsp < end; lsp++) {
    lsp->hostname = hostname;
    lsp->origin = hostname && !has_id ? hostname : spelling;
  }
  if (!hostname)
    return;
  learn_hostname(resolver, hostname, has_id ? spelling : NO_NAME);
  if (!has_id) {
    resolver->facts[spelling].alias = hostname;
    check_for_namesake(resolver, first);
  }
}

static void learn_from_lsps(Resolver *resolver) {
  Capture *capture = resolver->capture;
  for (Lsa *first = capture->lsas.items, *end; first < capture->lsas.items + capture->lsas.count;
       first = end) {
    end = end_of_run(capture, first);
    if (is_in_read_instance(capture, first))
      learn_from_run(resolver, first, end);
  }
  FOR_EACH (lsp, capture->lsas)
    FOR_EACH_ENTRY (entry, capture, lsp) {
      size_t length = entry->kind == ENTRY_NEIGHBOUR ? name_slice(capture, entry->target).length : 0;
      if (length > resolver->longest_neighbour[lsp->dialect])
        resolver->longest_neighbour[lsp->dialect] = length;
    }
}

static int compare_hostnames(const void *a, const void *b) {
  return strcmp(((const Hostname *)a)->text, ((const Hostname *)b)->text);
}

// The first two hostnames that start with this name. It returns how many of them there are.
static size_t find_completions(const Resolver *resolver, uint32_t name, const Hostname **found) {
  Slice start = name_slice(resolver->capture, name);
  const Hostname *names = resolver->long_names.items;
  size_t first = 0, count = 0;
  if (start.length < SHORTEST_CUT_NAME)
    return 0;
  BISECT(first, resolver->long_names.count, strcmp(names[probe].text, start.start) < 0);
  while (count < 2 && first + count < resolver->long_names.count &&
         strncmp(names[first + count].text, start.start, start.length) == 0)
    count++;
  *found = count ? &names[first] : NULL;
  return count;
}

// A purge that is ambiguous keeps its name, under which it removes nothing.
static uint32_t resolve(Resolver *resolver, const Lsa *lsp, uint32_t name, bool is_whole, uint32_t line) {
  const Capture *capture = resolver->capture;
  if (is_id(resolver, name))
    return name;
  const Hostname *found = NULL;
  size_t count = is_whole && resolver->facts[name].is_hostname ? 0 : find_completions(resolver, name, &found);
  if (count > 1 && !lsp->is_aged)
    refuse_ambiguity(resolver, line, name, found[0].text, found[1].text);
  uint32_t hostname = count == 1 ? found->name : name;
  if (!count && !resolver->facts[name].is_hostname && resolver->facts[name].alias)
    hostname = resolver->facts[name].alias;
  const NameFacts *facts = &resolver->facts[hostname];
  if (facts->other_system_id && !lsp->is_aged)
    refuse_ambiguity(resolver, line, hostname, name_text(capture, facts->system_id),
                     name_text(capture, facts->other_system_id));
  if (count > 1 || facts->other_system_id)
    return name;
  if (!facts->system_id)
    *interned_note(&capture->names, hostname) = hostname;
  return facts->system_id ? facts->system_id : hostname;
}

static void resolve_lsp(Resolver *resolver, Lsa *lsp) {
  Capture *capture = resolver->capture;
  bool never_cuts = lsp->dialect == DIALECT_JUNOS;
  lsp->origin = resolve(resolver, lsp, lsp->origin, never_cuts || lsp->hostname, lsp->line);
  FOR_EACH_ENTRY (entry, capture, lsp) {
    if (entry->kind != ENTRY_NEIGHBOUR)
      continue;
    if (lsp->dialect == DIALECT_FRR && !is_id(resolver, lsp->origin)) {
      capture->dialect = DIALECT_FRR;
      refuse_fragment(capture, lsp->line,
                      "the system ID of '%s' is unknown, and its neighbours name it by that",
                      name_text(capture, lsp->origin));
    }
    size_t length = name_slice(capture, entry->target).length;
    entry->target = resolve(resolver, lsp, entry->target,
                            never_cuts || length < resolver->longest_neighbour[lsp->dialect], entry->line);
  }
}

bool resolve_names(Capture *capture) {
  Resolver resolver = {capture, .facts = allocate_zeroed(interner_count(&capture->names), sizeof(NameFacts))};
  learn_from_tables(&resolver);
  learn_from_lsps(&resolver);
  if (resolver.long_names.count)
    qsort(resolver.long_names.items, resolver.long_names.count, sizeof(Hostname), compare_hostnames);
  FOR_EACH (lsp, capture->lsas)
    if (is_in_read_instance(capture, lsp) && !capture->has_failed)
      resolve_lsp(&resolver, lsp);
  RELEASE(resolver.long_names);
  free(resolver.facts);
  return !capture->has_failed;
}
