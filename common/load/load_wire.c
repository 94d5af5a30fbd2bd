#include "common/load/load_wire.h"

#include "common/network/risk_wire.h"
#include "common/wire/numbers.h"
#include "common/wire/packing.h"
#include "proto/load.pb-c.h"

void load_question_encode(const LoadQuestion *question, Bytes *out) {
  Pnk__LoadQuestion message = PNK__LOAD_QUESTION__INIT;
  message.network = encode_network(question->topology, NULL);
  LEND_WORDS(message, risks, question->risks);
  LEND_WORDS(message, outages, question->outages);
  message.is_transit_only = question->is_transit_only;
  LEND_WORDS(message, demands, question->demands);
  LEND(message, volumes, question->volumes);
  LEND(message, capacities, question->capacities);
  message.limit = question->limit;
  message.max_failures = question->max_failures;
  message.scheme = (char *)question->scheme->name;
  message.is_exact = question->is_exact;
  pack_message(&message.base, out);
  free(message.network.data);
}

static bool has_certain_risk(const Risks *risks) {
  FOR_EACH (risk, *risks)
    if (risk->probability == RATIONAL_ONE)
      return true;
  return false;
}

static bool are_capacities(const LoadQuestion *question, size_t number_count) {
  FOR_EACH (capacity, question->capacities)
    if (*capacity != NO_RATIONAL && *capacity >= number_count)
      return false;
  return true;
}

static bool read_question(const Pnk__LoadQuestion *message, const Topology *topology, LoadQuestion *question,
                          Error *error) {
  question->topology = topology;
  question->limit = message->limit;
  question->max_failures = message->max_failures;
  question->scheme = scheme_named(message->scheme);
  question->is_exact = message->is_exact;
  question->is_transit_only = message->is_transit_only;
  uint32_t number_count = rationals_count(topology->rationals);
  bool fits =
      risks_from_words(topology, (IndexList){message->risks, message->n_risks}, &question->risks) &&
      !has_certain_risk(&question->risks) &&
      (!message->n_outages ||
       risks_from_words(topology, (IndexList){message->outages, message->n_outages}, &question->outages)) &&
      TAKE_WORDS(question->demands, message, demands) && demands_fit(topology, &question->demands) &&
      TAKE_WORDS(question->volumes, message, volumes) &&
      are_below(message->volumes, message->n_volumes, number_count) &&
      (!message->n_volumes ||
       (question->demands.count && message->n_volumes % question->demands.count == 0)) &&
      TAKE_WORDS(question->capacities, message, capacities) && are_capacities(question, number_count) &&
      question->scheme && question->scheme->protocol && message->limit < number_count &&
      (!message->n_capacities || message->n_capacities == cabling_of(topology)->links.count);
  return (fits || malformed(error, "a question that does not fit its topology")) &&
         check_scenario_count(question, SIZE_MAX, error);
}

bool load_question_decode(ProtobufCBinaryData bytes, DecodedLoad *decoded, Error *error) {
  Arena arena = {0};
  const Pnk__LoadQuestion *message =
      unpack_message(&pnk__load_question__descriptor, bytes.data, bytes.len, &arena, error);
  bool ok = message && decode_network(message->network, &decoded->network, error) &&
            read_question(message, decoded->network.topology, &decoded->question, error);
  arena_release(&arena);
  return ok;
}

void decoded_load_release(DecodedLoad *decoded) {
  load_question_release(&decoded->question);
  decoded_network_release(&decoded->network);
}

void findings_encode(const Findings *findings, bool has_all_peaks, Bytes *out) {
  Arena arena = {0};
  Pnk__LoadFindings message = PNK__LOAD_FINDINGS__INIT;
  NumberPacker packer = {0};
  pack_integer(&packer, findings->scale);
  for (size_t i = 0; i < ODDS_SUM_COUNT; i++)
    pack_fraction(&packer, findings->odds.items[i]);
  message.numbers = finish_numbers(&packer, &arena);
  VECTOR(Limb) peaks = {0};
  Handles causes = {0};
  for (uint32_t peak = 0; peak < findings->count; peak++) {
    if (!has_all_peaks && !findings->is_new[peak])
      continue;
    message.peak_count++;
    APPEND_ITEMS(peaks, findings->peaks + peak * findings->width, findings->width);
    IndexList cause = cause_of_peak(findings, peak);
    PUSH(causes, peak);
    PUSH(causes, findings->periods[peak]);
    PUSH(causes, (uint32_t)cause.count);
    APPEND(causes, cause);
  }
  KEEP(message, peaks, peaks, &arena);
  KEEP(message, causes, causes, &arena);
  message.overloaded_count = findings->overloaded_count;
  message.losing_count = findings->losing_count;

  pack_message(&message.base, out);

  arena_release(&arena);
}

static bool findings_fit(const Pnk__LoadFindings *message, const Findings *findings) {
  size_t used = 0;
  for (uint32_t i = 0; i < message->peak_count; i++) {
    if (!claim(&used, 3, message->n_causes))
      return false;
    IndexList cause = {message->causes + used, message->causes[used - 1]};
    if (message->causes[used - 3] >= findings->count ||
        message->causes[used - 2] >= count_periods(findings->question) ||
        cause.count > findings->max_failures || !claim(&used, cause.count, message->n_causes))
      return false;
    FOR_EACH (risk, cause)
      if (*risk >= findings->question->risks.count)
        return false;
  }
  NumberUnpacker numbers = {.message = message->numbers};
  mpz_srcptr scale = unpack_integer(&numbers);
  bool has_numbers = mpz_sgn(scale);
  for (size_t i = 0; i < ODDS_SUM_COUNT; i++)
    has_numbers = has_numbers && unpack_fraction(&numbers);
  return (!message->peak_count || (message->n_peaks && message->n_peaks % message->peak_count == 0)) &&
         has_numbers;
}

static void add_findings(Findings *findings, const Pnk__LoadFindings *message) {
  mpz_t view;
  mpz_t factor, amount;
  mpz_inits(factor, amount, NULL);
  NumberUnpacker numbers = {.message = message->numbers};
  findings_admit_scale(findings, unpack_integer(&numbers), factor);
  const uint32_t *cause = message->causes;
  for (size_t i = 0; i < message->peak_count; i++, cause += 3 + cause[2]) {
    size_t width = message->n_peaks / message->peak_count;
    mpz_mul(amount, limbs_as_integer(view, message->peaks + i * width, width), factor);
    offer_wide_peak(findings, cause[0], amount, (IndexList){cause + 3, cause[2]}, cause[1]);
  }
  findings->overloaded_count += message->overloaded_count;
  findings->losing_count += message->losing_count;
  for (size_t i = 0; i < ODDS_SUM_COUNT; i++)
    mpq_add(findings->odds.items[i], findings->odds.items[i], unpack_fraction(&numbers));
  mpz_clears(factor, amount, NULL);
}

bool findings_merge(Findings *findings, const Bytes *bytes, Error *error) {
  Arena arena = {0};
  const Pnk__LoadFindings *message =
      unpack_message(&pnk__load_findings__descriptor, bytes->items, bytes->count, &arena, error);
  bool ok = message &&
            (findings_fit(message, findings) || malformed(error, "loads that do not fit their question"));
  if (ok)
    add_findings(findings, message);
  arena_release(&arena);
  return ok;
}
