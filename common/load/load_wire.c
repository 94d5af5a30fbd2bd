#include "common/load/load_wire.h"

#include "common/network/risk_wire.h"
#include "common/network/topology_wire.h"
#include "common/wire/packing.h"
#include "proto/load.pb-c.h"

void load_question_encode(const LoadQuestion *question, Bytes *out) {
  Bytes topology = {0};
  Bytes risks = {0};
  Bytes demands = {0};
  topology_encode(question->topology, &topology);
  risks_encode(&question->risks, &risks);
  demands_encode(&question->demands, &demands);
  Pnk__LoadQuestion message = PNK__LOAD_QUESTION__INIT;
  message.topology = (ProtobufCBinaryData){topology.count, topology.items};
  message.risks = (ProtobufCBinaryData){risks.count, risks.items};
  message.demands = (ProtobufCBinaryData){demands.count, demands.items};
  LEND(message, capacities, question->capacities);
  message.limit = question->limit;
  message.max_failures = question->max_failures;
  message.scheme = (char *)question->scheme->name;
  message.is_exact = question->is_exact;
  pack_message(&message.base, out);
  RELEASE(topology);
  RELEASE(risks);
  RELEASE(demands);
}

static bool read_question(const Pnk__LoadQuestion *message, LoadQuestion *question, Error *error) {
  Topology *topology = question->topology =
      topology_decode(message->topology.data, message->topology.len, error);
  if (!topology ||
      !risks_decode(message->risks.data, message->risks.len, topology, &question->risks, error) ||
      !demands_decode(message->demands.data, message->demands.len, topology, &question->demands, error))
    return false;
  question->limit = message->limit;
  question->max_failures = message->max_failures;
  question->scheme = scheme_named(message->scheme);
  question->is_exact = message->is_exact;
  uint32_t number_count = rationals_count(topology->rationals);
  bool fits = question->scheme && question->scheme->protocol && message->limit < number_count &&
              (!message->n_capacities || message->n_capacities == topology->links.count);
  for (size_t link = 0; link < message->n_capacities; link++) {
    fits &= message->capacities[link] < number_count;
    PUSH(question->capacities, message->capacities[link]);
  }
  return (fits || malformed(error, "a question that does not fit its topology")) &&
         check_scenario_count(question, SIZE_MAX, error);
}

bool load_question_decode(const Bytes *bytes, LoadQuestion *question, Error *error) {
  Arena arena = {0};
  const Pnk__LoadQuestion *message =
      unpack_message(&pnk__load_question__descriptor, bytes->items, bytes->count, &arena, error);
  bool ok = message && read_question(message, question, error);
  arena_release(&arena);
  return ok;
}

static Pnk__LoadInteger *write_integer(mpz_srcptr value, Arena *arena) {
  Pnk__LoadInteger *message = arena_allocate(arena, sizeof *message);
  pnk__load_integer__init(message);
  message->n_limbs = mpz_size(value);
  message->limbs = (uint64_t *)mpz_limbs_read(value);
  return message;
}

static Pnk__LoadFraction *write_fraction(mpq_srcptr value, Arena *arena) {
  Pnk__LoadFraction *message = arena_allocate(arena, sizeof *message);
  pnk__load_fraction__init(message);
  message->numerator = write_integer(mpq_numref(value), arena);
  message->denominator = write_integer(mpq_denref(value), arena);
  return message;
}

void findings_encode(const Findings *findings, bool has_all_peaks, Bytes *out) {
  Arena arena = {0};
  Pnk__LoadFindings message = PNK__LOAD_FINDINGS__INIT;
  message.scale = write_integer(findings->scale, &arena);
  VECTOR(Limb) peaks = {0};
  Handles causes = {0};
  for (uint32_t peak = 0; peak < findings->count; peak++) {
    if (!has_all_peaks && !findings->is_new[peak])
      continue;
    message.peak_count++;
    for (size_t i = 0; i < findings->width; i++)
      PUSH(peaks, findings->peaks[peak * findings->width + i]);
    IndexList cause = cause_of_peak(findings, peak);
    PUSH(causes, peak);
    PUSH(causes, (uint32_t)cause.count);
    FOR_EACH (risk, cause)
      PUSH(causes, *risk);
  }
  LEND(message, peaks, peaks);
  LEND(message, causes, causes);
  message.overloaded_count = findings->overloaded_count;
  message.losing_count = findings->losing_count;
  message.overloaded_odds = write_fraction(findings->odds.overloaded, &arena);
  message.safe_odds = write_fraction(findings->odds.safe, &arena);
  pack_message(&message.base, out);
  RELEASE(peaks);
  RELEASE(causes);
  arena_release(&arena);
}

static mpz_srcptr view_integer(mpz_ptr view, const Pnk__LoadInteger *message) {
  static const Limb zero = 0;
  return message->n_limbs ? limbs_as_integer(view, message->limbs, message->n_limbs)
                          : limbs_as_integer(view, &zero, 1);
}

static bool is_positive(const Pnk__LoadInteger *message) {
  mpz_t view;
  return mpz_sgn(view_integer(view, message));
}

static bool findings_fit(const Pnk__LoadFindings *message, const Findings *findings) {
  size_t used = 0;
  for (uint32_t i = 0; i < message->peak_count; i++) {
    if (!claim(&used, 2, message->n_causes))
      return false;
    IndexList cause = {message->causes + used, message->causes[used - 1]};
    if (message->causes[used - 2] >= findings->count || cause.count > findings->max_failures ||
        !claim(&used, cause.count, message->n_causes))
      return false;
    FOR_EACH (risk, cause)
      if (*risk >= findings->question->risks.count)
        return false;
  }
  return (!message->peak_count || (message->n_peaks && message->n_peaks % message->peak_count == 0)) &&
         is_positive(message->scale) && is_positive(message->overloaded_odds->denominator) &&
         is_positive(message->safe_odds->denominator);
}

static void add_fraction(mpq_ptr sum, const Pnk__LoadFraction *message, mpq_ptr scratch) {
  mpz_t view;
  mpq_set_num(scratch, view_integer(view, message->numerator));
  mpq_set_den(scratch, view_integer(view, message->denominator));
  mpq_canonicalize(scratch);
  mpq_add(sum, sum, scratch);
}

static void add_findings(Findings *findings, const Pnk__LoadFindings *message) {
  mpz_t view;
  mpq_t scratch;
  mpq_init(scratch);
  mpz_ptr factor = mpq_numref(scratch);
  mpz_ptr amount = mpq_denref(scratch);
  findings_admit_scale(findings, view_integer(view, message->scale), factor);
  const uint32_t *cause = message->causes;
  for (size_t i = 0; i < message->peak_count; i++, cause += 2 + cause[1]) {
    size_t width = message->n_peaks / message->peak_count;
    mpz_mul(amount, limbs_as_integer(view, message->peaks + i * width, width), factor);
    offer_wide_peak(findings, cause[0], amount, (IndexList){cause + 2, cause[1]});
  }
  findings->overloaded_count += message->overloaded_count;
  findings->losing_count += message->losing_count;
  add_fraction(findings->odds.overloaded, message->overloaded_odds, scratch);
  add_fraction(findings->odds.safe, message->safe_odds, scratch);
  mpq_clear(scratch);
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
