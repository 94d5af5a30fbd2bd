#include "master/commands/availability_options.h"

#include "common/base/numeral.h"
#include "master/commands/demand_options.h"
#include "master/commands/exit_options.h"
#include "master/commands/formula_options.h"
#include "master/commands/load_options.h"
#include "master/commands/model_options.h"
#include "master/commands/risk_options.h"
#include "master/input/risks/length_bound.h"
#include "master/output/availability/report.h"
#include "master/output/report/study_report.h"

#include <math.h>
#include <string.h>

#define DEFAULT_PRECISION 1e-3
enum { MOST_LISTED = 1000000 };

// NO_RATIONAL if the flag is absent.
static bool read_flag(Session *session, Rationals *table, Flag flag, Rational *number) {
  const char *text = flag_value(session, flag);
  *number = NO_RATIONAL;
  return !text || read_number(table, text, strlen(text), number, &session->error) ||
         error_prefix(&session->error, "%s: ", FLAGS[flag].name);
}

// The unavailability that --require leaves room for.
static bool read_allowed(Session *session, Rationals *table, Rational *allowed) {
  Rational required;
  if (!read_flag(session, table, FLAG_REQUIRE, &required))
    return false;
  if (required != NO_RATIONAL && rational_compare(table, required, RATIONAL_ONE) > 0)
    return bad_input(&session->error, "--require: '%s' is above 1; for a percentage, write 99.99%%",
                     flag_value(session, FLAG_REQUIRE));
  *allowed = required == NO_RATIONAL ? NO_RATIONAL : rational_complement(table, required);
  return true;
}

static bool read_listed(Session *session, Flag flag, uint32_t *count) {
  const char *text = flag_value(session, flag);
  return !text || read_count(FLAGS[flag].name, text, 0, MOST_LISTED, count, &session->error);
}

static bool read_within(Session *session, Rational *within) {
  const char *text = flag_value(session, FLAG_WITHIN);
  *within = NO_RATIONAL;
  return !text || read_length_bound(session->network, text, NULL, within, &session->error) ||
         error_prefix(&session->error, "--within: ");
}

static double value_or(const Rationals *table, Rational number, double fallback) {
  return number == NO_RATIONAL ? fallback : (double)fraction_to_float(rational_value(table, number));
}

// All that the questions share.
static bool read_goal(Session *session, AvailabilityRequest *request, AvailabilityQuestion *goal) {
  Rationals *table = session->network->rationals;
  Rational precision, seconds = NO_RATIONAL;
  if (!read_switch_set(session, FLAG_VIA, &goal->via) || !read_through(session, &goal->through) ||
      !read_within(session, &goal->within) || !read_flag(session, table, FLAG_PRECISION, &precision) ||
      !read_positive_flag(&session->arguments, FLAG_TIME_LIMIT, table, &seconds, &session->error) ||
      !read_listed(session, FLAG_SAVINGS, &goal->saving_count) ||
      !read_listed(session, FLAG_CUTS, &goal->cut_count) || !read_allowed(session, table, &goal->allowed))
    return false;
  bool wants_fractions = session->precision == EXACT;
  goal->topology = request->study.topology;
  goal->precision = value_or(table, precision, wants_fractions ? 0 : DEFAULT_PRECISION);
  goal->is_exact = wants_fractions && goal->precision == 0;
  request->time_limit = value_or(table, seconds, INFINITY);
  request->length_unit = session->network->length_unit;
  request->length_name = flag_value(session, FLAG_LENGTH);
  if (wants_fractions && !goal->is_exact)
    session_note(session, "--exact gives intervals no fractions unless --precision is 0");
  goal->lists_pairs = request->shows_pairs;
  return true;
}

static bool read_routes(Session *session, const Scheme *scheme, RouteMode *routes) {
  bool can_recompute = scheme->protocol;
  *routes = can_recompute ? ROUTES_RECOMPUTED : ROUTES_FIXED;
  const char *name = flag_or(session, FLAG_ROUTES, route_mode_name(*routes));
  if (strcmp(name, route_mode_name(ROUTES_FIXED)) == 0) {
    *routes = ROUTES_FIXED;
    return true;
  }
  if (strcmp(name, route_mode_name(ROUTES_RECOMPUTED)) != 0)
    return bad_input(&session->error, "--routes: '%s' is neither recomputed nor fixed", name);
  if (can_recompute)
    return true;
  char *names = name_recomputed_schemes();
  bad_input(&session->error, "--routes recomputed is for %s; `%s` needs --routes fixed", names, scheme->name);
  free(names);
  return false;
}

static bool read_risks_by_fail(Session *session, AvailabilityRequest *request) {
  FOR_EACH (fail, request->study.fails) {
    Risks risks = {0};
    if (!read_risks(session, *fail, &risks))
      return false;
    PUSH(request->risks, risks);
  }
  return true;
}

// A cable fails as its worse direction does. If only one has a figure of its own, no one formula holds for
// all p.
static bool check_directions_agree(Session *session, const AvailabilityRequest *request) {
  Rational high = new_probability(session->network->rationals, true);
  Risks risks = {0};
  bool is_valid = read_risks(session, high, &risks);
  for (size_t i = 0; is_valid && i < risks.count; i++) {
    if (risks.items[i].probability != high ||
        request->open_risks.items[i].probability == request->study.open_fail)
      continue;
    char *name = risk_name(request->study.topology, &risks.items[i]);
    is_valid = bad_input(&session->error,
                         "--symbolic: %s has a probability of its own in one direction only, so it "
                         "fails with the greater of that and p; give both directions one, or neither",
                         name);
    free(name);
  }
  risks_release(&risks);
  return is_valid;
}

static bool read_open_risks(Session *session, AvailabilityRequest *request) {
  if (!flag_value(session, FLAG_SYMBOLIC))
    return true;
  request->shows_only_formulas = true;
  static const Flag ASKING_FOR_NUMBERS[] = {FLAG_FAIL,    FLAG_BY_SWITCH, FLAG_SAVINGS, FLAG_CUTS,
                                            FLAG_REQUIRE, FLAG_BY_PAIR,   FLAG_CHECK,   FLAG_BY_EXIT};
  for (size_t i = 0; i < LENGTH(ASKING_FOR_NUMBERS); i++)
    request->shows_only_formulas &= !flag_value(session, ASKING_FOR_NUMBERS[i]);
  request->study.open_fail = new_probability(session->network->rationals, false);
  return read_risks(session, request->study.open_fail, &request->open_risks) &&
         check_directions_agree(session, request);
}

static bool read_own_demands(Session *session, AvailabilityRequest *request) {
  NetworkInput *network = session->network;
  if (!flag_value(session, FLAG_DEMANDS) && !request->demands.count)
    return refuse_flags(&session->arguments, FLAGS_FROM_TO(FLAG_VOLUME, FLAG_BOTH_WAYS), "needs --demands",
                        &session->error);
  if (request->study.is_anycast)
    return bad_input(&session->error,
                     "--demands and --to-any exclude each other; a demand's target may be A|B");
  network->customer_use = request->shows_pairs ? READS_SERVICE_LEVELS : READS_BOUNDS;
  Periods periods = {0};
  bool done = request->demands.count ||
              read_demands(&session->arguments, network, &periods, &(Units){UNITS_UNKNOWN}, &session->error);
  if (done && periods.count)
    request->demands = mean_demands(&periods, network->topology, network->rationals);
  list_customers(request, &network->customers, network->rationals);
  periods_release(&periods);
  return done;
}

// What the flags need of the demands' own columns.
static bool check_customers(Session *session, const AvailabilityRequest *request,
                            const AvailabilityQuestion *goal) {
  bool has_bound = false, has_level = goal->allowed != NO_RATIONAL;
  FOR_EACH (row, request->customers) {
    has_bound |= row->within != NO_RATIONAL;
    has_level |= row->allowed != NO_RATIONAL;
  }
  if (request->length_name && !has_bound && goal->within == NO_RATIONAL)
    session_note(session, "--length has no effect without --within; --cost names what routes go by");
  if (has_bound && session->network->unused_metric)
    session_warn(
        session,
        "routes count hops, which matters to the demands' `within`; give --cost '%s' to route by that",
        session->network->unused_metric);
  return has_level || !flag_value(session, FLAG_CHECK) || request->is_for_diff ||
         bad_input(&session->error,
                   "--check needs service levels: a column `sla` in --demands, or --require");
}

static bool refuse_for_want_of_pairs(Session *session, const AvailabilityRequest *request, SwitchSet to,
                                     uint32_t prefix) {
  if (!request->demands.count)
    return bad_input(&session->error, "%s has hosts on only one switch, so it has no pair: give --to",
                     session->arguments.operands[0]);
  char *destination = labels_of(request->study.topology, to, prefix);
  bad_input(&session->error, "%s has no demand%s%s%s", flag_value(session, FLAG_DEMANDS),
            to.count || prefix ? " to " : "", destination,
            request->study.sources.count ? " from the switches of --from" : "");
  free(destination);
  return false;
}

static bool add_tasks(Session *session, AvailabilityRequest *request, const AvailabilityQuestion *goal) {
  bool names_destination = flag_value(session, FLAG_TO) || request->study.is_anycast;
  bool may_skip = goes_to_all(session);
  list_ingresses(request, session->network->rationals);
  Study lists = request->study;
  lists.destinations.count = names_destination ? lists.destinations.count : 1;
  for (size_t index = 0; index < study_size(&lists); index++) {
    ModelParameters parameters = study_parameters(&lists, index);
    size_t fail = 0;
    while (lists.fails.items[fail] != parameters.fail)
      fail++;
    PUSH(request->tasks, {.question = *goal,
                          .destination = names_destination ? parameters.traffic.to : (SwitchSet){0},
                          .prefix = names_destination ? parameters.traffic.prefix : NO_PREFIX,
                          .fail = parameters.fail});
    AvailabilityTask *task = &LAST(request->tasks);
    task->question.via = task->question.through = (Handles){0};
    APPEND(task->question.via, goal->via);
    APPEND(task->question.through, goal->through);
    task->question.risks = &request->risks.items[fail];
    task->question.scheme = parameters.scheme;
    if (!read_routes(session, parameters.scheme, &task->question.routes))
      return false;
    if (choose_pairs(request, task, session->network->rationals))
      continue;
    if (!may_skip)
      return refuse_for_want_of_pairs(session, request, task->destination, task->prefix);
    availability_question_release(&task->question);
    request->tasks.count--;
  }
  return request->tasks.count || refuse_for_want_of_pairs(session, request, (SwitchSet){0}, NO_PREFIX);
}

static bool check_external_targets(Session *session, const AvailabilityRequest *request) {
  bool has_any = false;
  FOR_EACH (task, request->tasks)
    FOR_EACH (target, task->question.targets) {
      if (!is_external_target(task->question.topology, target->prefix))
        continue;
      if (!check_routes_to_exits(session, task->question.scheme, task->question.routes == ROUTES_FIXED))
        return false;
      has_any = true;
    }
  return has_any ||
         refuse_flags(&session->arguments, FLAG_BIT(FLAG_THROUGH) | FLAG_BIT(FLAG_BY_EXIT),
                      "needs a destination of --exits, in --to or in the demands", &session->error);
}

bool read_availability_request(Session *session, AvailabilityRequest *request) {
  bool heeds_routes = flag_value(session, FLAG_SCHEME) || flag_value(session, FLAG_ROUTES) ||
                      flag_value(session, FLAG_VIA) || flag_value(session, FLAG_WITHIN) ||
                      flag_value(session, FLAG_EXITS);
  if (!read_study(session,
                  (ModelDefaults){WITH_RISKS | (heeds_routes ? 0 : ANY_ROUTE),
                                  request->is_for_diff || request->is_for_plan ? LOAD_FAIL : "0", "inf",
                                  ALL_DESTINATIONS},
                  &request->study))
    return false;
  request->shows_switches = flag_value(session, FLAG_BY_SWITCH);
  request->shows_exits = flag_value(session, FLAG_BY_EXIT);
  request->shows_pairs =
      request->is_for_diff || flag_value(session, FLAG_BY_PAIR) || flag_value(session, FLAG_CHECK);
  if (request->shows_pairs && request->shows_switches && flag_value(session, FLAG_CSV))
    return bad_input(&session->error,
                     "--csv has a row for each switch or for each pair, not both; leave out --by-switch");
  if (request->shows_exits && (request->shows_pairs || request->shows_switches) &&
      flag_value(session, FLAG_CSV))
    return bad_input(&session->error,
                     "--csv has a row for each exit, or for each switch or pair; leave out --by-exit");
  AvailabilityQuestion goal = {0};
  bool is_valid = read_goal(session, request, &goal) && read_risks_by_fail(session, request) &&
                  read_open_risks(session, request) && read_own_demands(session, request) &&
                  check_customers(session, request, &goal) && add_tasks(session, request, &goal) &&
                  check_external_targets(session, request);
  availability_question_release(&goal);
  session_has_read(session);
  return is_valid && (request->is_for_diff || request->is_for_plan || finish_input(session));
}
