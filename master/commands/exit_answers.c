#include "master/commands/exit_answers.h"

#include "common/availability/scenarios/scenario_search.h"
#include "common/availability/summary.h"
#include "master/output/availability/interval_text.h"
#include "master/output/report/study_report.h"

#define PRECISION_FOR_LOAD 1e-3

static void check_settling(Session *session, const AvailabilityQuestion *question, IndexList targets,
                           Unsettled *unsettled) {
  *unsettled =
      find_unsettled(question, targets, budget_for(question, cluster_runner(session->cluster)->budget));
  if (unsettled->target == NO_PREFIX)
    return;
  char *destination = labels_of(question->topology, (SwitchSet){0}, unsettled->target);
  char *cause = names_of_risks(question->topology, question->risks, view_list(unsettled->scenario), " + ");
  size_t count = unsettled->scenario.count;
  session_note(
      session,
      "BGP does not settle for '%s' %s%s%s, so its packets are lost; the probability of any such scenario "
      "is %s",
      destination, count ? "when " : "with nothing failed", cause,
      count > 1 ? " fail"
      : count   ? " fails"
                : "",
      interval_text(unsettled->probability).text);
  free(destination);
  free(cause);
}

// The search has left out the packets that stay inside.
static void scale_to_all_packets(const AvailabilityQuestion *asked, const AvailabilityQuestion *external,
                                 Availability *shares) {
  Rationals *table = shares->rationals;
  Interval part = interval_exactly(
      table, rational_divide(table, total_weight(external, table), total_weight(asked, table)));
  FOR_EACH (share, shares->by_exit)
    *share = share->exact == NO_RATIONAL
                 ? interval_between(share->lower * part.lower, share->upper * part.lower)
                 : interval_exactly(table, rational_multiply(table, share->exact, part.exact));
}

// Every packet that leaves counts here, so it takes a search of its own.
static bool find_exit_shares(Session *session, AvailabilityTask *task) {
  const AvailabilityQuestion *asked = &task->question;
  AvailabilityQuestion question = {asked->topology,
                                   asked->risks,
                                   asked->scheme,
                                   .within = NO_RATIONAL,
                                   .sources = asked->sources,
                                   .precision = asked->precision,
                                   .is_exact = asked->is_exact,
                                   .allowed = NO_RATIONAL,
                                   .lists_exits = true,
                                   .memory = asked->memory};
  FOR_EACH (target, asked->targets)
    if (is_external_target(asked->topology, target->prefix))
      PUSH(question.targets, {.first_source = target->first_source,
                              .source_count = target->source_count,
                              .prefix = target->prefix});
  Rationals *table = rationals_extend(asked->topology->rationals);
  bool done = !question.targets.count || total_weight(&question, table) == RATIONAL_ZERO ||
              search_scenarios(&question, cluster_runner(session->cluster), (Observer){0}, &task->shares,
                               &session->error);
  if (done && task->shares.by_exit.count)
    scale_to_all_packets(asked, &question, &task->shares);
  task->answer.stop = task->answer.stop ? task->answer.stop : task->shares.stop;
  rationals_free(table);
  RELEASE(question.targets);
  return done;
}

bool answer_for_exits(Session *session, AvailabilityTask *task) {
  if (!task->question.topology->bgp)
    return true;
  Handles targets = {0};
  FOR_EACH (target, task->question.targets)
    PUSH(targets, target->prefix);
  check_settling(session, &task->question, view_list(targets), &task->unsettled);
  RELEASE(targets);
  return !flag_value(session, FLAG_BY_EXIT) || find_exit_shares(session, task);
}

void check_settling_for_load(Session *session, LoadResult *result) {
  const LoadQuestion *load = &result->question;
  if (!load->topology->bgp)
    return;
  VECTOR(Risk) all = {0};
  APPEND(all, load->risks);
  APPEND(all, load->outages);
  Risks risks = risks_from_items(load->topology, all.items, all.count);
  Handles targets = {0};
  for (size_t first = 0; first < load->demands.count; first = end_of_target(&load->demands, first))
    PUSH(targets, load->demands.items[first].target);
  check_settling(session,
                 &(AvailabilityQuestion){load->topology, &risks, load->scheme,
                                         .precision = PRECISION_FOR_LOAD, .is_exact = load->is_exact},
                 view_list(targets), &result->unsettled);
  RELEASE(targets);
  risks_release(&risks);
}

void warn_of_unsettled_routes(Session *session, const Study *study) {
  if (!study->topology->bgp)
    return;
  Risks none = risks_from_items(study->topology, NULL, 0);
  Unsettled unsettled;
  check_settling(session, &(AvailabilityQuestion){study->topology, &none, .scheme = study->schemes.items[0]},
                 view_list(study->destinations), &unsettled);
  unsettled_release(&unsettled);
  risks_release(&none);
}
