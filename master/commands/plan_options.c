#include "master/commands/plan_options.h"

#include "common/base/numeral.h"
#include "master/commands/availability_answers.h"
#include "master/commands/availability_options.h"
#include "master/commands/load_options.h"
#include "master/commands/model_options.h"
#include "master/commands/network_options.h"
#include "master/commands/risk_options.h"
#include "master/commands/search_options.h"
#include "master/input/network/candidates.h"

#include <string.h>

static bool read_goal(Session *session, bool *is_for_load) {
  const char *goal = flag_value(session, FLAG_GOAL);
  *is_for_load = goal && (strcmp(goal, "utilisation") == 0 || strcmp(goal, "utilization") == 0);
  if (goal && !*is_for_load && strcmp(goal, "unavailability") != 0)
    return bad_input(&session->error, "--goal: '%s' is neither utilisation nor unavailability", goal);
  bool takes_any_route = goal && !*is_for_load && !flag_value(session, FLAG_EXITS);
  if (!read_network(session, extras_for_load(session) | (takes_any_route ? ANY_ROUTE : 0)))
    return false;
  *is_for_load |= !goal && (flag_value(session, FLAG_DEMANDS) || session->network->demands.content.count);
  return true;
}

static bool read_for_load(Session *session, PlanResult *result) {
  const char *precision = flag_value(session, FLAG_PRECISION);
  result->question.load = &result->before.question;
  return (!precision || read_rounded(FLAG_PRECISION, precision, &result->precision, &session->error)) &&
         read_load_question(session, &result->before);
}

static bool read_for_availability(Session *session, PlanResult *result) {
  static const Flag UNUSED[] = {FLAG_MAX_FAILURES, FLAG_CAPACITY, FLAG_LIMIT, FLAG_TRANSIT_ONLY};
  AvailabilityRequest *request = &result->availability;
  request->is_for_plan = true;
  session->network->needs_volumes = false;
  if (!refuse_flags(&session->arguments, FLAG_BIT(FLAG_CHECK) | FLAG_BIT(FLAG_DRAW),
                    "is for --goal utilisation", &session->error) ||
      !read_availability_request(session, request) || !refuse_lists(session, &request->study, MODEL_FLAGS))
    return false;
  AvailabilityQuestion *question = &request->tasks.items->question;
  if (question->routes == ROUTES_FIXED)
    return bad_input(&session->error, "--scheme: `plan` recomputes shortest paths, so it does not take '%s'",
                     question->scheme->name);
  for (size_t i = 0; i < LENGTH(UNUSED); i++)
    if (flag_value(session, UNUSED[i]))
      session_note(session, "%s has no effect on the unavailability", FLAGS[UNUSED[i]].name);
  limit_job_memory(session, request);
  result->precision = question->precision;
  question->precision = precision_for_choices(result->precision);
  result->question.availability = question;
  return true;
}

static bool read_budget(Session *session, Rational *budget) {
  const char *text = flag_value(session, FLAG_BUDGET);
  return read_number(session->network->rationals, text, strlen(text), budget, &session->error) ||
         error_prefix(&session->error, "--budget: ");
}

bool read_plan_question(Session *session, PlanResult *result) {
  if (!flag_value(session, FLAG_CANDIDATES))
    return bad_input(&session->error,
                     "`plan` needs --candidates: a link list of what could be built, or nearest:K");
  if (!flag_value(session, FLAG_BUDGET))
    return bad_input(&session->error, "`plan` needs --budget; a candidate with no price costs 1");
  PlanQuestion *question = &result->question;
  bool is_for_load;
  Rational fail;
  Quantity capacity = {NO_RATIONAL, DIMENSION_NONE};
  return read_goal(session, &is_for_load) &&
         (is_for_load ? read_for_load : read_for_availability)(session, result) &&
         read_cable_fail(session, &fail) && read_risk_parameters(session, fail, &question->risks) &&
         (!is_for_load || read_default_capacity(session, session->network->rationals, &capacity)) &&
         list_plan_candidates(session->network, question->load, capacity.value, &question->candidates,
                              &session->error) &&
         read_budget(session, &question->budget);
}
