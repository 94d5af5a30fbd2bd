#include "master/input/risks/group_lists.h"

#include "common/network/bundles.h"
#include "master/input/sheets/names.h"

#include <string.h>

typedef struct {
  Topology *topology;
  const Interner *known;
  Interner names;   // a handle is an index into the new `srlgs`
  IndexLists parts; // by old group: the new ones
} Splitter;

// Without the brackets and quotes around it. The caller frees it.
static char *bare_name(const char *start, const char *end) {
  static const char WRAPPING[] = "[]{}'\" ";
  while (start < end && strchr(WRAPPING, *start))
    start++;
  while (end > start && strchr(WRAPPING, end[-1]))
    end--;
  return format_string("%.*s", (int)(end - start), start);
}

static bool is_known(const Splitter *splitter, const char *name) {
  return interner_find(splitter->known, name, strlen(name)) != NO_HANDLE;
}

static void add_part(Splitter *splitter, const char *name, uint32_t line) {
  Topology *topology = splitter->topology;
  uint32_t group = intern(&splitter->names, name, strlen(name));
  if (group == topology->srlgs.count)
    PUSH(topology->srlgs, (Srlg){arena_copy_text(&topology->names, name, strlen(name)), line});
  PUSH(splitter->parts.members, group);
}

// Where the name that starts here ends: after the most items that the sheet has as one name, or else after
// one.
static const char *end_of_name(const Splitter *splitter, const char *start) {
  enum { MOST_ITEMS_IN_NAME = 4 };
  const char *best = start + strcspn(start, ",|");
  const char *end = best;
  for (int items = 1; items < MOST_ITEMS_IN_NAME && *end; items++) {
    end += 1 + strcspn(end + 1, ",|");
    char *name = bare_name(start, end);
    best = is_known(splitter, name) ? end : best;
    free(name);
  }
  return best;
}

static void split_group(Splitter *splitter, const Srlg *group) {
  if (is_known(splitter, group->name)) {
    add_part(splitter, group->name, group->line);
    return;
  }
  for (const char *start = group->name; *start; start += *start != '\0') {
    const char *end = end_of_name(splitter, start);
    char *name = bare_name(start, end);
    if (!is_placeholder(name))
      add_part(splitter, name, group->line);
    free(name);
    start = end;
  }
}

static void split_memberships(Splitter *splitter, SrlgMembers *members) {
  SrlgMembers split = {0};
  size_t count = splitter->topology->srlgs.count;
  uint32_t *last_members =
      memset(allocate(count, sizeof(uint32_t)), 0xFF, count * sizeof(uint32_t)); // by group
  FOR_EACH (old, *members)
    FOR_EACH (group, index_list(&splitter->parts, old->srlg)) {
      if (last_members[*group] != old->member)
        PUSH(split, (SrlgMember){old->member, *group});
      last_members[*group] = old->member;
    }
  free(last_members);
  RELEASE(*members);
  *members = split;
}

void split_group_lists(NetworkInput *network, const Interner *known) {
  Topology *topology =
      (Topology *)cabling_of(network->topology); // it is the network's own, and still being read
  Splitter splitter = {topology, known, .parts = index_lists_new()};
  size_t count = topology->srlgs.count;
  Srlg *lists = copy_array(topology->srlgs.items, count, sizeof *lists);
  topology->srlgs.count = 0;
  for (size_t i = 0; i < count; i++) {
    split_group(&splitter, &lists[i]);
    end_list(&splitter.parts);
  }
  split_memberships(&splitter, &topology->link_srlgs);
  split_memberships(&splitter, &topology->switch_srlgs);
  split_memberships(&splitter, &network->candidates.groups);
  free(lists);
  interner_release(&splitter.names);
  index_lists_release(&splitter.parts);
}
