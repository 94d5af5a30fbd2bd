#include "master/analysis/study_wire.h"

#include "common/base/numeral.h"
#include "common/wire/packing.h"
#include "proto/sweep.pb-c.h"

#include <string.h>

enum { LINK_TO, LINK_FROM_PORT, LINK_TO_PORT, LINK_TYPE, LINK_COST, LINK_FAIL, LINK_WIDTH };

typedef VECTOR(char *) Texts;

typedef struct {
  const Rationals *rationals;
  Memo indexes;
  Texts numbers, schemes, labels, ids;
  Handles fails, levels, link_counts, host_port_counts, links, host_ports;
} Encoding;

static uint32_t index_of_number(Encoding *encoding, Rational number) {
  MemoKey key = {number, 0, 0};
  uint32_t index = memo_find(&encoding->indexes, key);
  if (index != NO_HANDLE || number == NO_RATIONAL)
    return index;
  PUSH(encoding->numbers, format_fraction(rational_value(encoding->rationals, number)));
  return memo_store(&encoding->indexes, key, (uint32_t)encoding->numbers.count - 1);
}

static void encode_topology(Encoding *encoding, const Topology *topology) {
  for (SwitchIndex at = 0; at < topology->switches.count; at++) {
    PUSH(encoding->labels, (char *)topology->switches.items[at].label);
    PUSH(encoding->ids, (char *)topology->switches.items[at].id);
    PUSH(encoding->levels, topology->switches.items[at].level);
    PUSH(encoding->link_counts, topology->first_link.items[at + 1] - topology->first_link.items[at]);
    if (topology->has_hosts)
      PUSH(encoding->host_port_counts, ingress_count(topology, (Traffic){0}, at));
  }
  FOR_EACH (link, topology->links) {
    uint32_t row[LINK_WIDTH] = {link->to, link->from_port, link->to_port, link->abtype};
    row[LINK_COST] = index_of_number(encoding, link->cost);
    row[LINK_FAIL] = index_of_number(encoding, link->fail);
    for (size_t i = 0; i < LINK_WIDTH; i++)
      PUSH(encoding->links, row[i]);
  }
  FOR_EACH (host_port, topology->host_ports)
    PUSH(encoding->host_ports, host_port->port);
}

static void encoding_release(Encoding *encoding) {
  FOR_EACH (number, encoding->numbers)
    free(*number);
  void *blocks[] = {encoding->numbers.items,     encoding->schemes.items,
                    encoding->labels.items,      encoding->ids.items,
                    encoding->fails.items,       encoding->levels.items,
                    encoding->link_counts.items, encoding->host_port_counts.items,
                    encoding->links.items,       encoding->host_ports.items};
  for (size_t i = 0; i < LENGTH(blocks); i++)
    free(blocks[i]);
  memo_release(&encoding->indexes);
}

void encode_study(const Study *study, Bytes *out) {
  Encoding encoding = {.rationals = study->topology->rationals};
  FOR_EACH (scheme, study->schemes)
    PUSH(encoding.schemes, (char *)SCHEMES[*scheme].name);
  FOR_EACH (fail, study->fails)
    PUSH(encoding.fails, index_of_number(&encoding, *fail));
  encode_topology(&encoding, study->topology);
  Pnk__SweepDescription message = PNK__SWEEP_DESCRIPTION__INIT;
  message.asks_resilience = study->asks_resilience;
  message.exact = study->precision == EXACT;
  message.by_switch = study->by_switch;
  message.horizon = study->horizon;
  message.only_core_fails = study->only_core_fails;
  LEND(message, destinations, study->destinations);
  LEND(message, bounds, study->bounds);
  LEND(message, schemes, encoding.schemes);
  LEND(message, fails, encoding.fails);
  LEND(message, numbers, encoding.numbers);
  LEND(message, labels, encoding.labels);
  LEND(message, ids, encoding.ids);
  LEND(message, levels, encoding.levels);
  LEND(message, link_counts, encoding.link_counts);
  LEND(message, host_port_counts, encoding.host_port_counts);
  LEND(message, links, encoding.links);
  LEND(message, host_ports, encoding.host_ports);
  pack_message(&message.base, out);
  encoding_release(&encoding);
}

typedef struct {
  const Pnk__SweepDescription *message;
  Topology *topology;
  Handles numbers;
} Decoding;

static bool decode_numbers(Decoding *decoding) {
  mpq_t number;
  mpq_init(number);
  for (size_t i = 0; i < decoding->message->n_numbers; i++) {
    if (mpq_set_str(number, decoding->message->numbers[i], 10) != 0 || mpq_sgn(number) < 0 ||
        mpz_sgn(mpq_denref(number)) <= 0)
      break;
    mpq_canonicalize(number);
    PUSH(decoding->numbers, rational_intern(decoding->topology->rationals, number));
  }
  mpq_clear(number);
  return decoding->numbers.count == decoding->message->n_numbers;
}

static bool decode_probability(const Decoding *decoding, uint32_t index, Rational *probability) {
  if (index >= decoding->numbers.count)
    return false;
  *probability = decoding->numbers.items[index];
  return rational_compare(decoding->topology->rationals, *probability, RATIONAL_ONE) <= 0;
}

// Turns counts into the positions at which each switch's items start.
static bool decode_starts(const uint32_t *counts, size_t switch_count, size_t total, uint32_t most,
                          Handles *starts) {
  size_t used = 0;
  PUSH(*starts, 0);
  for (size_t at = 0; at < switch_count; at++) {
    if (counts[at] > most || !claim(&used, counts[at], total))
      return false;
    PUSH(*starts, (uint32_t)used);
  }
  return used == total;
}

static bool decode_switches(const Decoding *decoding) {
  const Pnk__SweepDescription *message = decoding->message;
  Topology *topology = decoding->topology;
  size_t count = message->n_labels;
  topology->has_hosts = message->n_host_port_counts;
  if (message->n_ids != count || message->n_levels != count || message->n_link_counts != count ||
      (topology->has_hosts && message->n_host_port_counts != count))
    return false;
  for (size_t at = 0; at < count; at++)
    PUSH(topology->switches,
         {arena_copy_text(&topology->names, message->ids[at], strlen(message->ids[at])),
          arena_copy_text(&topology->names, message->labels[at], strlen(message->labels[at])),
          (Level)message->levels[at]});
  for (size_t i = 0; i < message->n_host_ports; i++)
    PUSH(topology->host_ports, {message->host_ports[i], 0});
  return decode_starts(message->link_counts, count, message->n_links / LINK_WIDTH, HIGHEST_DEGREE,
                       &topology->first_link) &&
         decode_starts(message->host_port_counts, message->n_host_port_counts, message->n_host_ports,
                       UINT32_MAX, &topology->first_host_port);
}

static bool decode_links(const Decoding *decoding) {
  for (size_t i = 0; i < decoding->message->n_links / LINK_WIDTH; i++) {
    const uint32_t *row = decoding->message->links + i * LINK_WIDTH;
    Rational fail = NO_RATIONAL;
    if (row[LINK_TO] >= decoding->topology->switches.count || row[LINK_COST] >= decoding->numbers.count ||
        decoding->numbers.items[row[LINK_COST]] == RATIONAL_ZERO ||
        (row[LINK_FAIL] != NO_HANDLE && !decode_probability(decoding, row[LINK_FAIL], &fail)))
      return false;
    PUSH(decoding->topology->links, {row[LINK_TO], row[LINK_FROM_PORT], row[LINK_TO_PORT], fail,
                                     decoding->numbers.items[row[LINK_COST]], row[LINK_TYPE]});
  }
  return true;
}

static bool decode_lists(const Decoding *decoding, Study *study) {
  const Pnk__SweepDescription *message = decoding->message;
  bool is_valid = true;
  for (size_t i = 0; i < message->n_schemes && is_valid; i++) {
    const Scheme *scheme = scheme_named(message->schemes[i]);
    is_valid = scheme;
    PUSH(study->schemes, scheme ? (uint32_t)(scheme - SCHEMES) : 0);
  }
  for (size_t i = 0; i < message->n_destinations && is_valid; i++) {
    PUSH(study->destinations, message->destinations[i]);
    is_valid = message->destinations[i] < message->n_labels &&
               total_ingress_count(study->topology, (Traffic){.to = only_switch(&message->destinations[i])});
  }
  for (size_t i = 0; i < message->n_fails && is_valid; i++) {
    PUSH(study->fails, RATIONAL_ZERO);
    is_valid = decode_probability(decoding, message->fails[i], &LAST(study->fails));
  }
  for (size_t i = 0; i < message->n_bounds && is_valid; i++) {
    PUSH(study->bounds, message->bounds[i]);
    is_valid = message->bounds[i] <= HIGHEST_BOUND || message->bounds[i] == NO_BOUND;
  }
  return is_valid;
}

static void close_study(void *study) {
  study_release(study);
  free(study);
}

static Study *decode_study(const Pnk__SweepDescription *message, Error *error) {
  Study *study = allocate(1, sizeof *study);
  *study = (Study){topology_new(),
                   message->asks_resilience,
                   message->by_switch,
                   message->only_core_fails,
                   message->exact ? EXACT : APPROXIMATE,
                   .horizon = message->horizon};
  Decoding decoding = {.message = message, study->topology};
  bool is_valid = decode_numbers(&decoding) && decode_switches(&decoding) && decode_links(&decoding) &&
                  decode_lists(&decoding, study);
  RELEASE(decoding.numbers);
  if (is_valid)
    return study;
  close_study(study);
  malformed(error, "the description of the sweep is malformed");
  return NULL;
}

static void *open_study(const uint8_t *description, size_t size, Error *error) {
  Arena arena = {0};
  const Pnk__SweepDescription *message =
      unpack_message(&pnk__sweep_description__descriptor, description, size, &arena, error);
  Study *study = message ? decode_study(message, error) : NULL;
  arena_release(&arena);
  return study;
}

static bool run_jobs_here(void *job_count, Compiler *compiler, const Job *jobs, size_t count, Fdd *results,
                          Error *error) {
  *(uint64_t *)job_count += count;
  for (size_t i = 0; i < count; i++)
    if (!compile_job(compiler, jobs[i], &results[i], error))
      return false;
  return true;
}

static char *run_task(void *study, size_t task, uint64_t *jobs, Error *error) {
  if (task >= study_size(study)) {
    malformed(error, "the sweep has no such task");
    return NULL;
  }
  Json *result = study_answer(study, task, &(Engine){.run_jobs = run_jobs_here, .context = jobs}, error);
  char *text = result ? copy_string(json_text(result)) : NULL;
  json_free(result);
  return text;
}

const SweepKind STUDY_SWEEP = {open_study, run_task, close_study};
