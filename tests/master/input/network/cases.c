#include "tests/master/input/network/cases.h"

#include "common/network/soundness.h"
#include "master/commands/arguments.h"
#include "tests/unit.h"

#include <string.h>

NetworkInput *load_text_with(const char *file, const char *text, const NetworkOptions *options,
                             Error *error) {
  Bytes content = {(uint8_t *)copy_string(text), strlen(text), strlen(text)};
  return network_from_content(file, &content, options, error);
}

Topology *load_text(const char *file, const char *text, const char *cost_attribute, Error *error) {
  return take_topology(load_text_with(file, text, &(NetworkOptions){.cost = cost_attribute}, error));
}

static NetworkInput *load_case(const char *file, const Case *sample, Error *error) {
  const char *texts[] = {sample->ends, sample->columns, sample->hosts, sample->without};
  NetworkOptions options = {
      .cost = sample->cost_attribute, .fail_from = sample->fail_from, .edges = sample->edges};
  ListOption *lists[] = {&options.ends, &options.columns, &options.hosts, &options.without};
  Texts items[LENGTH(texts)];
  for (size_t i = 0; i < LENGTH(texts); i++) {
    items[i] = texts[i] ? split_patterns(texts[i]) : (Texts){0};
    *lists[i] = (ListOption){texts[i], items[i].items, items[i].count};
  }
  NetworkInput *input = load_text_with(file, sample->text, &options, error);
  for (size_t i = 0; i < LENGTH(texts); i++)
    texts_release(&items[i]);
  return input;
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
  NetworkInput *input = load_case(file, sample, &error);
  if (!input) {
    check_message(sample, error.message);
    assert_null(sample->network);
    assert_int_equal(error.status, STATUS_BAD_INPUT);
    error_clear(&error);
    return;
  }
  assert_null(topology_flaw(input->topology));
  char *network = spell_network(input->topology);
  if (!sample->network || strcmp(network, sample->network) != 0)
    fail_msg("%s\ngave: %s\nexpected: %s", sample->text, network,
             sample->network ? sample->network : "an error");
  check_message(sample, input->warnings.count ? input->warnings.items[0] : NULL);
  assert_in_range(input->warnings.count, 0, 1);
  free(network);
  network_input_free(input);
}

void check_cases(const char *file, const Case *cases, size_t count) {
  for (size_t i = 0; i < count; i++)
    check_case(file, &cases[i]);
}
