#include "tests/master/network/cases.h"

#include "master/network/network.h"
#include "tests/unit.h"

#include <string.h>

Topology *load_text(const char *file, const char *text, const char *cost_attribute, Error *error) {
  Bytes content = {(uint8_t *)copy_string(text), strlen(text), strlen(text)};
  return topology_from_content(file, &content, &(NetworkOptions){.cost = cost_attribute}, error);
}

static void spell_link(const Topology *topology, const char *from, const Link *link, FILE *out) {
  fprintf(out, ", %s.%u>%s.%u", from, link->from_port, topology->switches.items[link->to].label,
          link->to_port);
  if (link->fail != NO_RATIONAL)
    gmp_fprintf(out, " %Qd", rational_value(topology->rationals, link->fail));
  if (link->cost != RATIONAL_ONE)
    gmp_fprintf(out, " *%Qd", rational_value(topology->rationals, link->cost));
  if (link->abtype)
    fprintf(out, " #%u", link->abtype);
}

char *spell_network(const Topology *topology) {
  char *text;
  size_t size;
  FILE *out = open_memstream(&text, &size);
  for (SwitchIndex s = 0; s < topology->switches.count; s++) {
    const char *label = topology->switches.items[s].label;
    for (uint32_t i = topology->first_host_port.items[s]; i < topology->first_host_port.items[s + 1]; i++)
      fprintf(out, ", h@%s.%u", label, topology->host_ports.items[i].port);
    for (uint32_t i = topology->first_link.items[s]; i < topology->first_link.items[s + 1]; i++)
      spell_link(topology, label, &topology->links.items[i], out);
  }
  fclose(out);
  return size ? memmove(text, text + 2, size - 1) : text;
}

static void check_message(const Case *sample, const char *message) {
  if (!message != !sample->message || (message && !strstr(message, sample->message)))
    fail_msg("%s\ngave: %s\nexpected: %s", sample->text, message ? message : "no message",
             sample->message ? sample->message : "no message");
}

static void check_case(const char *file, const Case *sample) {
  Error error = {0};
  Topology *topology = load_text(file, sample->text, sample->cost_attribute, &error);
  if (!topology) {
    check_message(sample, error.message);
    assert_null(sample->network);
    assert_int_equal(error.status, STATUS_BAD_INPUT);
    error_clear(&error);
    return;
  }
  char *network = spell_network(topology);
  if (!sample->network || strcmp(network, sample->network) != 0)
    fail_msg("%s\ngave: %s\nexpected: %s", sample->text, network,
             sample->network ? sample->network : "an error");
  check_message(sample, topology->warnings.count ? topology->warnings.items[0] : NULL);
  assert_in_range(topology->warnings.count, 0, 1);
  free(network);
  topology_free(topology);
}

void check_cases(const char *file, const Case *cases, size_t count) {
  for (size_t i = 0; i < count; i++)
    check_case(file, &cases[i]);
}
