#include "master/input/network/exit_book.h"

#include "common/network/targets.h"
#include "master/input/network/network.h"

void exit_book_free(ExitBook *book) {
  if (!book)
    return;
  exit_table_release(&book->table);
  RELEASE(book->list_classes);
  interner_release(&book->classes);
  interner_release(&book->named);
  free(book);
}

static uint64_t list_lengths(const Interner *destinations) {
  uint64_t lengths = (uint64_t)1 << (ADDRESS_BITS + 1); // so that it is not 0
  for (uint32_t entry = 0; entry < interner_count(destinations); entry++) {
    Prefix prefix;
    if (parse_prefix(interned_bytes(destinations, entry), interned_size(destinations, entry), &prefix))
      lengths |= (uint64_t)1 << prefix.length;
  }
  return lengths;
}

static uint32_t find_longest_match(NetworkInput *network, Prefix prefix) {
  ExitBook *book = network->exits;
  Prefix inside = prefix;
  uint32_t least = find_longest_entry(&network->prefixes, &inside) == NO_HANDLE ? 0 : inside.length;
  book->lengths = book->lengths ? book->lengths : list_lengths(&book->table.destinations);
  for (uint32_t length = prefix.length + 1; length-- > least;) {
    if (!(book->lengths >> length & 1))
      continue;
    PrefixText name = prefix_text(prefix_around(prefix.address, length));
    uint32_t entry = interner_find(&book->table.destinations, name.text, strlen(name.text));
    if (entry != NO_HANDLE)
      return entry;
  }
  return NO_HANDLE;
}

uint32_t find_external_entry(NetworkInput *network, const char *name) {
  if (!network->exits || name_kind(network, name) != NAME_UNKNOWN)
    return NO_HANDLE;
  uint32_t entry = interner_find(&network->exits->table.destinations, name, strlen(name));
  Prefix prefix;
  return entry == NO_HANDLE && parse_prefix(name, strlen(name), &prefix) ? find_longest_match(network, prefix)
                                                                         : entry;
}

static int order_preferences(const ListedRoute *a, const ListedRoute *b) {
  int order = ORDER(b->local_pref, a->local_pref);
  order = order ? order : ORDER(a->as_path_length, b->as_path_length);
  return order ? order : ORDER(a->origin, b->origin);
}

// Only the rows of one switch need their order.
static int order_rows(const void *first, const void *second, void *routes) {
  uint32_t a = *(const uint32_t *)first, b = *(const uint32_t *)second;
  const ListedRoute *all = routes;
  return all[a].at != all[b].at ? ORDER(all[a].at, all[b].at) : ORDER(a, b);
}

// Each figure becomes the number of routes that beat it.
static ExitRoute rank_route(ListedRoutes all, IndexList rows, const ListedRoute *own) {
  ExitRoute route = {own->exit, own->at, 0, NO_HANDLE, 0};
  bool has_other_med = false;
  for (uint32_t place = (uint32_t)rows.count; place--;) {
    const ListedRoute *other = &all.items[rows.items[place]];
    int order = order_preferences(other, own);
    route.rank += order < 0;
    if (order || other->neighbor_as != own->neighbor_as)
      continue;
    route.med_group = place;
    route.med += other->med < own->med;
    has_other_med |= other->med != own->med;
  }
  route.med_group = has_other_med ? route.med_group : NO_HANDLE;
  return route;
}

static uint32_t class_of_list(NetworkInput *network, uint32_t list) {
  ExitBook *book = network->exits;
  while (book->list_classes.count <= list)
    PUSH(book->list_classes, NO_HANDLE);
  if (book->list_classes.items[list] != NO_HANDLE)
    return book->list_classes.items[list];
  ListedRoutes all = listed_routes(&book->table, list);
  Handles rows = {0};
  while (rows.count < all.count)
    PUSH(rows, (uint32_t)rows.count);
  qsort_r(RESERVE(rows, 1), rows.count, sizeof *rows.items, order_rows, (void *)all.items);
  Bgp *bgp = (Bgp *)network->topology->bgp; // it is still being read
  size_t first = bgp->routes.count;
  FOR_EACH (row, rows)
    PUSH(bgp->routes, rank_route(all, view_list(rows), &all.items[*row]));
  uint32_t class = intern(&book->classes, bgp->routes.items + first, all.count * sizeof(ExitRoute));
  if (class + 1 == bgp->first_route.count)
    PUSH(bgp->first_route, (uint32_t)bgp->routes.count);
  else
    bgp->routes.count = first;
  RELEASE(rows);
  return book->list_classes.items[list] = class;
}

uint32_t add_external_target(NetworkInput *network, const char *name, uint32_t entry) {
  ExitBook *book = network->exits;
  uint32_t class = class_of_list(network, *interned_note(&book->table.destinations, entry));
  uint32_t *first = interned_note(&book->classes, class);
  Prefix prefix;
  PrefixText spelt;
  if ((book->keeps_names || *first == NO_HANDLE) && parse_prefix(name, strlen(name), &prefix))
    name = (spelt = prefix_text(prefix), spelt.text);
  uint32_t *target =
      book->keeps_names ? interned_note(&book->named, intern(&book->named, name, strlen(name))) : first;
  if (*target != NO_HANDLE)
    return *target;
  *target = add_anycast(network, (SwitchSet){0});
  *first = *first == NO_HANDLE ? *target : *first;
  Bgp *bgp = (Bgp *)network->topology->bgp;
  while (bgp->classes.count + network->topology->switches.count < *target) {
    PUSH(bgp->classes, NO_HANDLE);
    PUSH(bgp->names, NULL);
  }
  PUSH(bgp->classes, class);
  PUSH(bgp->names, arena_copy_text(&book->table.texts, name, strlen(name)));
  return *target;
}

uint32_t first_of_class(const NetworkInput *network, uint32_t target) {
  return *interned_note(&network->exits->classes, class_of_target(network->topology, target));
}

size_t count_classes(NetworkInput *network) {
  const Interner *destinations = &network->exits->table.destinations;
  for (uint32_t entry = 0; entry < interner_count(destinations); entry++)
    class_of_list(network, *interned_note(destinations, entry));
  return interner_count(&network->exits->classes);
}
