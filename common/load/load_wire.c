#include "common/load/load_wire.h"

#include "common/network/topology_wire.h"
#include "common/risk/risk_wire.h"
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
  message.takes_one_link = question->takes_one_link;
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
  question->takes_one_link = message->takes_one_link;
  question->is_exact = message->is_exact;
  uint32_t number_count = rationals_count(topology->rationals);
  bool fits = message->limit < number_count &&
              (!message->n_capacities || message->n_capacities == topology->links.count);
  for (size_t link = 0; link < message->n_capacities; link++) {
    fits &= message->capacities[link] < number_count;
    PUSH(question->capacities, message->capacities[link]);
  }
  return (fits || malformed(error, "capacities that do not fit their topology")) &&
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

void findings_encode(const Findings *findings, Bytes *out) {
  Arena arena = {0};
  Pnk__LoadFindings message = PNK__LOAD_FINDINGS__INIT;
  message.scale = write_integer(findings->scale, &arena);
  message.n_peaks = findings->count * findings->width;
  message.peaks = findings->peaks;
  message.n_causes = findings->count * (findings->max_failures + 1);
  message.causes = findings->causes;
  message.overloaded_count = findings->overloaded_count;
  message.losing_count = findings->losing_count;
  message.overloaded_odds = write_fraction(findings->odds.overloaded, &arena);
  message.safe_odds = write_fraction(findings->odds.safe, &arena);
  pack_message(&message.base, out);
  arena_release(&arena);
}

// Returns whether it is above 0.
static bool read_integer(const Pnk__LoadInteger *message, mpz_ptr value) {
  mpz_import(value, message->n_limbs, -1, sizeof *message->limbs, 0, 0, message->limbs);
  return mpz_sgn(value);
}

static bool read_fraction(const Pnk__LoadFraction *message, mpq_ptr value) {
  read_integer(message->numerator, mpq_numref(value));
  if (!read_integer(message->denominator, mpq_denref(value)))
    return false;
  mpq_canonicalize(value);
  return true;
}

static bool read_causes(const Pnk__LoadFindings *message, Findings *findings) {
  if (message->n_causes != findings->count * (findings->max_failures + 1))
    return false;
  memcpy(findings->causes, message->causes, message->n_causes * sizeof(uint32_t));
  for (size_t peak = 0; peak < findings->count; peak++) {
    IndexList cause = cause_of_peak(findings, peak);
    if (cause.count > findings->max_failures)
      return false;
    FOR_EACH (risk, cause)
      if (*risk >= findings->question->risks.count)
        return false;
  }
  return true;
}

static bool read_findings(const Pnk__LoadFindings *message, Findings *findings) {
  if (!message->n_peaks || message->n_peaks % findings->count)
    return false;
  free(findings->peaks);
  findings->peaks = copy_array(message->peaks, message->n_peaks, sizeof(Limb));
  findings->width = message->n_peaks / findings->count;
  findings->overloaded_count = message->overloaded_count;
  findings->losing_count = message->losing_count;
  return read_integer(message->scale, findings->scale) && read_causes(message, findings) &&
         read_fraction(message->overloaded_odds, findings->odds.overloaded) &&
         read_fraction(message->safe_odds, findings->odds.safe);
}

bool findings_decode(const Bytes *bytes, Findings *findings, Error *error) {
  Arena arena = {0};
  const Pnk__LoadFindings *message =
      unpack_message(&pnk__load_findings__descriptor, bytes->items, bytes->count, &arena, error);
  bool ok = message &&
            (read_findings(message, findings) || malformed(error, "loads that do not fit their question"));
  arena_release(&arena);
  return ok;
}
