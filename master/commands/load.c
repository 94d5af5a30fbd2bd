// `load`: reads the question, has the ranks try its scenarios, and reports.
#include "common/base/numeral.h"
#include "common/network/graph.h"
#include "master/commands/commands.h"
#include "master/commands/network_options.h"
#include "master/commands/risk_options.h"
#include "master/input/sheets/quantity.h"
#include "master/output/drawing/drawing.h"
#include "master/output/load/load_report.h"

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
  const char *text = flag_or(session, FLAG_MAX_FAILURES, "1");
  question->max_failures = UINT32_MAX;
  return strcmp(text, "inf") == 0 || read_count("--max-failures takes inf or a count", text, 0, MOST_LINKS,
                                                &question->max_failures, &session->error);
}

static bool read_default_capacity(Session *session, Rationals *table, Quantity *capacity) {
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

static bool read_capacities(Session *session, LoadQuestion *question, Units *units) {
  const Topology *topology = cabling_of(question->topology);
  Quantity fallback;
  if (!read_default_capacity(session, session->network->rationals, &fallback))
    return false;
  bool has_own = topology->capacities.count;
  if (!has_own && fallback.value == NO_RATIONAL)
    return true;
  bool has_unit = has_own ? topology->capacity_has_unit : fallback.dimension == DIMENSION_RATE;
  *units = has_unit ? UNITS_BIT_RATE : UNITS_NONE;
  bool uses_fallback = !has_own;
  for (SwitchIndex from = 0; from < topology->switches.count; from++)
    FOR_EACH_LINK (link, topology, from) {
      bool lacks_own = !has_own || topology->capacities.items[link] == NO_RATIONAL;
      Rational capacity = lacks_own ? fallback.value : topology->capacities.items[link];
      if (capacity == NO_RATIONAL || capacity == RATIONAL_ZERO)
        return refuse_capacity(session, from, link, capacity);
      PUSH(question->capacities, capacity);
      uses_fallback |= lacks_own;
    }
  if (!uses_fallback && fallback.value != NO_RATIONAL)
    session_warn(session, "--capacity is not used: every link of %s has its own", session->network->source);
  return !uses_fallback || has_unit == (fallback.dimension == DIMENSION_RATE) ||
         bad_input(&session->error, "--capacity has %s unit, unlike the capacities in %s",
                   has_unit ? "no" : "a", session->network->source);
}

static bool read_limit(Session *session, LoadQuestion *question) {
  const char *text = flag_or(session, FLAG_LIMIT, "1");
  if (!read_number(session->network->rationals, text, strlen(text), &question->limit, &session->error))
    return error_prefix(&session->error, "--limit: ");
  return question->capacities.count || !flag_value(session, FLAG_LIMIT) ||
         bad_input(&session->error, "--limit needs capacities, and no link of %s has one; use --capacity",
                   session->network->source);
}

static bool read_question(Session *session, LoadQuestion *question, Periods *periods, Units *units) {
  if (!read_routing(session, question) || !read_max_failures(session, question))
    return false;
  const Topology *topology = question->topology = read_network(
      session, WITH_RISKS | WITH_TRAFFIC | (flag_value(session, FLAG_DEMANDS) ? 0 : WITH_DEMANDS));
  const Arguments *arguments = &session->arguments;
  if (!topology)
    return false;
  Rational fail = rational_fraction(session->network->rationals, 1, 1000);
  if (!read_capacities(session, question, units) || !read_limit(session, question) ||
      !read_probability_flag(arguments, FLAG_FAIL, session->network->rationals, &fail, &session->error) ||
      !read_risks(session, fail, &question->risks) ||
      !read_demands(arguments, session->network, periods, units, &session->error))
    return false;
  question->demands = mean_demands(periods, topology, session->network->rationals);
  if (periods->count > 1)
    question->volumes = volumes_by_period(periods, &question->demands);
  session_has_read(session);
  if (!finish_input(session))
    return false;
  if (flag_value(session, FLAG_CHECK) && !question->capacities.count)
    session_warn(session,
                 "no link has a capacity, so --check looks only for lost traffic; --capacity gives one");
  return session_is_unwarned(session) &&
         check_scenario_count(question, cluster_stats(session->cluster).ranks, &session->error);
}

bool load_command(Session *session) {
  const char *picture = flag_value(session, FLAG_DRAW);
  LoadQuestion question = {.is_exact = session->precision == EXACT};
  LoadAnswer answer = {0};
  Periods periods = {0};
  Units units = UNITS_UNKNOWN;
  bool done = (!picture || drawing_is_possible(picture, &session->error)) &&
              read_question(session, &question, &periods, &units);
  cluster_set_phase(session->cluster, "routing");
  done = done && answer_load(&question, cluster_runner(session->cluster), &answer, &session->error);
  LoadResult result = {&question, &answer, units == UNITS_BIT_RATE, &periods};
  if (done && picture) {
    cluster_set_phase(session->cluster, "drawing");
    done = draw_load(&result, picture, &session->error);
  }
  if (done) {
    session->is_refuted = flag_value(session, FLAG_CHECK) && (answer.overloaded_count || answer.losing_count);
    session_report(session, &LOAD_VIEWS, &result);
  }
  load_answer_release(&answer);
  load_question_release(&question);
  periods_release(&periods);
  return done;
}
