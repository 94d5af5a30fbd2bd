// Copies the message's arrays into a topology, then has topology_flaw() check the whole.
#include "common/network/topology_wire.h"

#include "common/network/soundness.h"
#include "common/wire/packing.h"
#include "proto/topology.pb-c.h"

#include <string.h>

// Fills a vector whose records hold nothing but 32-bit words. False if some words are left over.
#define TAKE_WORDS(vector, message, field)                                                                   \
  ((vector).count = (vector).capacity = (message)->n_##field * sizeof(uint32_t) / sizeof *(vector).items,    \
   (vector).items = copy_array((message)->field, (vector).count, sizeof *(vector).items),                    \
   (vector).count * sizeof *(vector).items == (message)->n_##field * sizeof(uint32_t))

// Makes `integer` a view of the next limbs.
static bool view_limbs(const Pnk__Topology *message, uint32_t length, size_t *used, mpz_ptr integer) {
  const uint64_t *limbs = message->number_limbs;
  size_t start = *used;
  if (!limbs || !claim(used, length, message->n_number_limbs))
    return false;
  mpz_roinit_n(integer, limbs + start, length);
  return true;
}

// The master's numbers are in lowest terms, and a gcd to confirm it would cost more than all the rest.
static bool take_numbers(const Pnk__Topology *message, Rationals *table) {
  size_t used = 0;
  for (size_t number = 0; number < message->n_number_lengths / 2; number++) {
    mpq_t value;
    if (!view_limbs(message, message->number_lengths[2 * number], &used, mpq_numref(value)) ||
        !view_limbs(message, message->number_lengths[2 * number + 1], &used, mpq_denref(value)) ||
        !mpz_sgn(mpq_denref(value)))
      return false;
    bool is_zero_or_one = !mpq_sgn(value) || mpz_cmp(mpq_numref(value), mpq_denref(value)) == 0;
    if (is_zero_or_one != (number <= RATIONAL_ONE) || rational_intern(table, value) != number)
      return false;
  }
  return message->n_number_lengths % 2 == 0 && used == message->n_number_limbs;
}

static const char *next_name(const char **names) {
  const char *name = *names;
  *names += strlen(name) + 1;
  return name;
}

static bool has_every_name(const Pnk__Topology *message) {
  size_t count = 0;
  for (size_t i = 0; i < message->names.len; i++)
    count += !message->names.data[i];
  return message->n_switches % 2 == 0 && message->n_named_ports % 2 == 0 && count &&
         count ==
             message->n_switches + message->host_count + message->n_named_ports / 2 + message->n_srlg_lines;
}

static void take_names(const Pnk__Topology *message, Topology *topology) {
  const char *names =
      arena_copy_text(&topology->names, (const char *)message->names.data, message->names.len);
  RESERVE(topology->switches, message->n_switches / 2);
  for (size_t i = 0; i < message->n_switches; i += 2) {
    const char *id = next_name(&names);
    const char *label = next_name(&names);
    PUSH(topology->switches,
         (Switch){id, *label ? label : id, (Level)message->switches[i], message->switches[i + 1]});
  }
  for (size_t i = 0; i < message->host_count; i++) {
    const char *name = next_name(&names);
    PUSH(topology->hosts, *name ? name : NULL);
  }
  for (size_t i = 0; i < message->n_named_ports; i += 2)
    PUSH(topology->port_names,
         (PortName){message->named_ports[i], message->named_ports[i + 1], next_name(&names)});
  for (size_t i = 0; i < message->n_srlg_lines; i++)
    PUSH(topology->srlgs, (Srlg){next_name(&names), message->srlg_lines[i]});
}

static bool take_arrays(const Pnk__Topology *message, Topology *topology) {
  return TAKE_WORDS(topology->links, message, links) &&
         TAKE_WORDS(topology->first_link, message, first_link) &&
         TAKE_WORDS(topology->host_ports, message, host_ports) &&
         TAKE_WORDS(topology->first_host_port, message, first_host_port) &&
         TAKE_WORDS(topology->switch_fails, message, switch_fails) &&
         TAKE_WORDS(topology->lengths, message, lengths) &&
         TAKE_WORDS(topology->capacities, message, capacities) &&
         TAKE_WORDS(topology->link_srlgs, message, link_srlgs) &&
         TAKE_WORDS(topology->switch_srlgs, message, switch_srlgs);
}

static const char *take_topology(const Pnk__Topology *message, Topology *topology) {
  if (!take_numbers(message, topology->rationals))
    return "its numbers are malformed";
  if (!has_every_name(message))
    return "it has too many names, or too few";
  take_names(message, topology);
  topology->has_hosts = message->has_hosts;
  topology->destination = message->destination;
  topology->zero_cost = message->zero_cost;
  topology->capacity_has_unit = message->capacity_has_unit;
  return take_arrays(message, topology) ? topology_flaw(topology) : "an array ends inside a record";
}

Topology *topology_decode(const uint8_t *bytes, size_t size, Error *error) {
  Arena arena = {0};
  const Pnk__Topology *message = unpack_message(&pnk__topology__descriptor, bytes, size, &arena, error);
  Topology *topology = message ? topology_new() : NULL;
  const char *flaw = message ? take_topology(message, topology) : NULL;
  arena_release(&arena);
  if (!flaw)
    return topology;
  run_failed(error, "the topology is unsound: %s", flaw);
  topology_free(topology);
  return NULL;
}
