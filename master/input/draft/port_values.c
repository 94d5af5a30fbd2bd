// A port as the file gives it: a whole number, or an interface's name. It is never arithmetic.
#include "master/input/draft/assembly.h"

#include "master/input/sheets/names.h"

#include <string.h>

static const char *const DIGITS = "0123456789";

// Graphviz's "swp1:ne" is the interface swp1, and its "ne" only a direction of the compass.
static size_t length_without_compass(const char *text) {
  const char *colon = strrchr(text, ':');
  const char *last = colon ? colon + 1 : text;
  bool is_compass =
      strcmp(last, "_") == 0 || (strlen(last) <= 2 && spelling_of(last, "n|ne|e|se|s|sw|w|nw|c"));
  if (!is_compass)
    return strlen(text);
  return colon ? (size_t)(colon - text) : 0;
}

// "3.0" is 3, since a column of whole numbers with gaps is often saved that way.
static bool parse_port(Assembly *assembly, const char *text, bool is_name, uint32_t *port) {
  *port = NO_PORT;
  if (is_placeholder(text))
    return true;
  const char *digits = text + (*text == '-');
  const char *rest = digits + strspn(digits, DIGITS);
  bool is_whole =
      !is_name && rest > digits && (!*rest || (strchr(".,", *rest) && !rest[1 + strspn(rest + 1, "0")]));
  if (!is_whole && strlen(text) <= LONGEST_NAME) {
    *port = NAMED_PORT + intern(&assembly->port_names, text, strlen(text));
    return true;
  }
  unsigned long long number = strtoull(digits, NULL, 10);
  *port = (uint32_t)number;
  return (is_whole && digits == text && number <= INT32_MAX) ||
         bad_input(assembly->draft->error,
                   "'%.*s' is not a whole number from 0 to %d, nor an interface's name", quoted_length(text),
                   text, INT32_MAX);
}

static bool read_port(Assembly *assembly, const DraftAttribute *attribute, DraftValue value, uint32_t *port) {
  char *text = copy_string(value_text(attribute, value));
  // The 2 of DOT's `a:2` may only be a field of a record, so it must not change the order of the ports.
  bool is_graphviz = spelling_of(attribute->name, "tailport|headport");
  if (is_graphviz)
    text[length_without_compass(text)] = '\0';
  bool done = parse_port(assembly, tidy_spaces(text), is_graphviz, port);
  free(text);
  return done;
}

bool read_ports(Assembly *assembly) {
  bool done = true;
  for (int side = 0; side < 2; side++) {
    const DraftAttribute *attribute = assembly->cast[OWNER_EDGE][ROLE_SOURCE_PORT + side];
    uint32_t *ports = allocate_by_value(attribute, sizeof *ports);
    for (uint32_t i = 0; done && i < assembly->draft->edges.count; i++) {
      DraftEdge *edge = &assembly->draft->edges.items[i];
      DraftValue value = edge->is_dropped ? NO_VALUE : value_at(attribute, i);
      if (value != NO_VALUE && ports[value] == NO_PORT)
        done = read_port(assembly, attribute, value, &ports[value]) || locate_value(assembly, attribute, i);
      edge->ports[side ^ edge->is_reversed] = value == NO_VALUE ? NO_PORT : ports[value];
    }
    free(ports);
  }
  return done;
}
