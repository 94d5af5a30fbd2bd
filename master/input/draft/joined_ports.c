// A link list may give a switch and its port in one cell: `r1:eth1` or `r1[Gi0/0]`. But `openflow:1` and
// `zrh:core1` are names, so a list is read that way only if nothing speaks against it.
#include "master/input/draft/assembly.h"

#include "master/input/draft/interfaces.h"
#include "master/input/sheets/names.h"

#include <string.h>

// The port, which the caller frees, and the length of the switch's name. NULL if the end is not of that form.
static char *split_end(const char *end, size_t *name_length) {
  size_t length = strlen(end);
  const char *opening =
      strchr("])", end[length - 1]) ? strrchr(end, end[length - 1] == ']' ? '[' : '(') : NULL;
  for (const char *mark = opening ? opening : strchr(end, ':'); mark && mark > end;
       mark = strchr(mark + 1, ':')) {
    char *port =
        tidy_spaces(format_string("%.*s", (int)(end + length - mark) - 1 - (mark == opening), mark + 1));
    *name_length = (size_t)(mark - end) - (mark[-1] == ' ');
    if (looks_like_interface(port) && !memchr(port, ':', strcspn(port, "0123456789")))
      return port;
    free(port);
  }
  return NULL;
}

typedef struct {
  Interner switches;
  Handles switch_of; // by whole end
  VECTOR(char *) ports;
} Ends;

static bool split_ends(const Draft *draft, Ends *ends) {
  for (uint32_t node = 0; node < draft->nodes.count; node++) {
    size_t length = 0;
    char *port = split_end(draft_id(draft, node), &length);
    if (!port)
      return false;
    PUSH(ends->ports, port);
    PUSH(ends->switch_of, intern(&ends->switches, draft_id(draft, node), length));
  }
  return ends->ports.count;
}

// A port has one cable, which may be listed once from each end.
static bool is_cabling(const Draft *draft, const Ends *ends) {
  uint8_t *sides = allocate_zeroed(draft->nodes.count, sizeof *sides);
  bool fits = true;
  FOR_EACH (edge, draft->edges) {
    fits &= ends->switch_of.items[edge->ends[0]] != ends->switch_of.items[edge->ends[1]];
    for (unsigned side = 0; side < 2; side++) {
      fits &= !(sides[edge->ends[side]] & 1U << side);
      sides[edge->ends[side]] |= 1U << side;
    }
  }
  free(sides);
  return fits;
}

static void replace_nodes(Draft *draft, Ends *ends) {
  for (int side = 0; side < 2; side++) {
    const char *name = side ? "port in the target" : "port in the source";
    DraftAttribute *ports = add_port_attribute(draft, name, side);
    for (uint32_t i = 0; i < draft->edges.count; i++) {
      uint32_t *end = &draft->edges.items[i].ends[side];
      draft_set(ports, i, ends->ports.items[*end], strlen(ends->ports.items[*end]));
      *end = ends->switch_of.items[*end];
    }
  }
  draft->declared.count = 0;
  for (uint32_t node = 0; node < draft->nodes.count; node++)
    if (ends->switch_of.items[node] == draft->declared.count) {
      draft->nodes.items[draft->declared.count] = draft->nodes.items[node];
      PUSH(draft->declared, ends->switch_of.items[node]);
    }
  draft->nodes.count = draft->declared.count;
  Interner whole = draft->ids;
  draft->ids = ends->switches;
  ends->switches = whole;
}

static bool has_ports(const Draft *draft) {
  FOR_EACH (attribute, draft->attributes)
    if (has_role_between(&(*attribute)->ranks, ROLE_SOURCE_PORT, ROLE_TARGET_PORT))
      return true;
  return false;
}

void split_joined_ports(Draft *draft) {
  Ends ends = {0};
  if (draft->is_sheet && !has_ports(draft) && split_ends(draft, &ends) && is_cabling(draft, &ends)) {
    draft_warn(draft,
               "ends such as '%s' are read as a switch and its port, '%s' and '%s'; columns for the ports "
               "would settle it",
               draft_id(draft, 0), (const char *)interned_bytes(&ends.switches, 0), ends.ports.items[0]);
    replace_nodes(draft, &ends);
  }
  interner_release(&ends.switches);
  RELEASE(ends.switch_of);
  FOR_EACH (port, ends.ports)
    free(*port);
  RELEASE(ends.ports);
}
