#include "master/commands/load_options.h"

#include "common/base/numeral.h"
#include "master/commands/demand_options.h"
#include "master/commands/network_options.h"
#include "master/commands/risk_options.h"
#include "master/input/sheets/quantity.h"

#include <string.h>

static bool read_routing(Session *session, LoadQuestion *question) {
  const char *name = flag_or(session, FLAG_SCHEME, DEFAULT_SCHEME);
  question->scheme = scheme_named(name);
  if (question->scheme && question->scheme->protocol)
    return true;
  char *names = name_recomputed_schemes();
  bad_input(&session->error, "--scheme: `load` recomputes shortest paths, so it takes %s, not '%s'", names,
            name);
  free(names);
  return false;
}

static bool read_max_failures(Session *session, LoadQuestion *question) {
  const char *text = flag_or(session, FLAG_MAX_FAILURES, flag_value(session, FLAG_SAMPLES) ? "0" : "1");
  question->max_failures = UINT32_MAX;
  return strcmp(text, "inf") == 0 || read_count("--max-failures takes inf or a count", text, 0, MOST_LINKS,
                                                &question->max_failures, &session->error);
}

bool read_default_capacity(Session *session, Rationals *table, Quantity *capacity) {
  const char *text = flag_value(session, FLAG_CAPACITY);
  *capacity = (Quantity){NO_RATIONAL, DIMENSION_NONE};
  if (text && !read_quantity(table, text, DIMENSION_RATE, capacity, &session->error))
    return error_prefix(&session->error, "--capacity: ");
  return capacity->value != RATIONAL_ZERO || bad_input(&session->error, "--capacity must be above 0");
}

static bool refuse_capacity(Session *session, SwitchIndex from, LinkIndex index, Rational capacity) {
  const Topology *topology = cabling_of(session->network->topology);
  const Link *link = &topology->links.items[index];
  char *port = port_label(topology, from, link->from_port);
  bad_input(&session->error, "%s: the link from %s to %s has %s", session->network->source, port,
            topology->switches.items[link->to].label,
            capacity == NO_RATIONAL ? "no capacity, and others have; give it one, or use --capacity"
                                    : "a capacity of 0; give it more, or remove it");
  free(port);
  return false;
}

static bool has_own_capacities(const Topology *cabling, bool are_exits) {
  for (LinkIndex link = 0; link < cabling->capacities.count; link++)
    if (cabling->capacities.items[link] != NO_RATIONAL &&
        (exit_of_link(cabling, link) != NO_EXIT) == are_exits)
      return true;
  return false;
}

// The first link of an exit carries the load of all.
static void drop_capacities_of_shared_exits(LoadQuestion *question) {
  IndexLists links = links_of_exits(cabling_of(question->topology));
  for (ExitIndex exit = 0; exit < count_lists(&links); exit++)
    for (size_t i = 1; i < index_list(&links, exit).count; i++)
      question->capacities.items[index_list(&links, exit).items[i]] = NO_RATIONAL;
  index_lists_release(&links);
}

// --capacity is not for exits, and exits may have capacities where no link has one.
static bool read_capacities(Session *session, LoadQuestion *question, Units *units) {
  const Topology *topology = cabling_of(question->topology);
  Quantity fallback;
  if (!read_default_capacity(session, session->network->rationals, &fallback))
    return false;
  bool has_own = topology->capacities.count;
  bool needs_all =
      fallback.value != NO_RATIONAL || has_own_capacities(topology, false) || (has_own && !topology->bgp);
  if (!needs_all && !has_own_capacities(topology, true))
    return true;
  bool has_unit = has_own ? topology->capacity_has_unit : fallback.dimension == DIMENSION_RATE;
  *units = has_unit ? UNITS_BIT_RATE : UNITS_NONE;
  bool uses_fallback = !has_own;
  FOR_EACH (candidate, session->network->candidates.links)
    uses_fallback |= needs_all && candidate->capacity == NO_RATIONAL && fallback.value != NO_RATIONAL;
  for (SwitchIndex from = 0; from < topology->switches.count; from++)
    FOR_EACH_LINK (link, topology, from) {
      Rational capacity = has_own ? topology->capacities.items[link] : NO_RATIONAL;
      bool needs_one = needs_all && exit_of_link(topology, link) == NO_EXIT;
      uses_fallback |= needs_one && capacity == NO_RATIONAL;
      capacity = needs_one && capacity == NO_RATIONAL ? fallback.value : capacity;
      if (needs_one && (capacity == NO_RATIONAL || capacity == RATIONAL_ZERO))
        return refuse_capacity(session, from, link, capacity);
      PUSH(question->capacities, capacity);
    }
  drop_capacities_of_shared_exits(question);
  if (!uses_fallback && fallback.value != NO_RATIONAL)
    session_warn(session, "--capacity is not used: every link of %s has its own", session->network->source);
  return !uses_fallback || has_unit == (fallback.dimension == DIMENSION_RATE) ||
         bad_input(&session->error, "--capacity has %s unit, unlike the capacities in %s",
                   has_unit ? "no" : "a",
                   has_own_capacities(topology, false) ? session->network->source : "--exits");
}

static bool read_limit(Session *session, LoadQuestion *question) {
  const char *text = flag_or(session, FLAG_LIMIT, "1");
  if (!read_number(session->network->rationals, text, strlen(text), &question->limit, &session->error))
    return error_prefix(&session->error, "--limit: ");
  return !lacks_capacities(question) || !flag_value(session, FLAG_LIMIT) ||
         bad_input(&session->error, "--limit needs capacities, and no link of %s has one; use --capacity",
                   session->network->source);
}

unsigned extras_for_load(const Session *session) {
  return WITH_RISKS | WITH_TRAFFIC | (flag_value(session, FLAG_DEMANDS) ? 0 : WITH_DEMANDS);
}

bool read_cable_fail(Session *session, Rational *fail) {
  Rationals *table = session->network->rationals;
  return read_probability(table, LOAD_FAIL, strlen(LOAD_FAIL), fail, &session->error) &&
         read_probability_flag(&session->arguments, FLAG_FAIL, table, fail, &session->error);
}

bool read_load_question(Session *session, LoadResult *result) {
  const Arguments *arguments = &session->arguments;
  LoadQuestion *question = &result->question;
  question->is_exact = session->precision == EXACT;
  question->is_transit_only = flag_value(session, FLAG_TRANSIT_ONLY);
  if (!read_routing(session, question) || !read_max_failures(session, question) ||
      !(question->topology = read_network(session, extras_for_load(session))))
    return false;
  Rationals *table = session->network->rationals;
  Rational fail;
  Units units = UNITS_UNKNOWN;
  Risks risks;
  if (!read_capacities(session, question, &units) || !read_limit(session, question) ||
      !read_cable_fail(session, &fail) || !read_risks(session, fail, &risks))
    return false;
  set_load_risks(question, risks);
  if (!read_demands(arguments, session->network, &result->periods, &units, &session->error))
    return false;
  result->has_units = units == UNITS_BIT_RATE;
  question->demands = mean_demands(&result->periods, question->topology, table);
  if (result->periods.count > 1)
    question->volumes = volumes_by_period(&result->periods, &question->demands);
  session_has_read(session);
  return check_scenario_count(question, cluster_stats(session->cluster).ranks, &session->error);
}
