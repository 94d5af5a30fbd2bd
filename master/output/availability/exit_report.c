#include "master/output/availability/exit_report.h"

void put_unsettled(Writer *writer, const Unsettled *unsettled, Precision precision) {
  if (unsettled->rationals)
    put_interval(writer, &(Study){.precision = precision}, &(Availability){.rationals = unsettled->rationals},
                 "unsettled", unsettled->probability);
}

// As floats, since equal shares differ by rounding in their last digits.
static int largest_first(const void *first, const void *second, void *shares) {
  ExitIndex a = *(const ExitIndex *)first, b = *(const ExitIndex *)second;
  int order = ORDER((float)((const Interval *)shares)[b].lower, (float)((const Interval *)shares)[a].lower);
  return order ? order : ORDER(a, b);
}

Handles exits_by_share(const AvailabilityTask *task) {
  const Topology *topology = task->question.topology;
  Handles exits = {0};
  FOR_EACH (target, task->question.targets)
    if (task->shares.by_exit.count && is_external_target(topology, target->prefix))
      FOR_EACH (route, routes_of_class(topology->bgp, class_of_target(topology, target->prefix)))
        PUSH(exits, route->exit);
  sort_into_set(&exits);
  qsort_r(RESERVE(exits, 1), exits.count, sizeof *exits.items, largest_first, task->shares.by_exit.items);
  return exits;
}

void put_exit_share(Writer *writer, const Study *study, const AvailabilityTask *task, ExitIndex exit) {
  put_text(writer, "exit", exit_name(study->topology->cabling, exit));
  put_interval(writer, study, &task->shares, "share", task->shares.by_exit.items[exit]);
}

void put_exit_shares(Writer *json, const Study *study, const AvailabilityTask *task) {
  Handles exits = exits_by_share(task);
  begin_array(json, "by_exit");
  FOR_EACH (exit, exits) {
    begin_object(json, NULL);
    put_exit_share(json, study, task, *exit);
    end_object(json);
  }
  end_array(json);
  RELEASE(exits);
}

void write_exit_shares(const Study *study, const AvailabilityTask *task, FILE *out) {
  Handles exits = exits_by_share(task);
  Table table = table_headed((const char *[]){"exit", "share of the packets"}, 2);
  FOR_EACH (exit, exits) {
    table_add(&table, exit_name(study->topology->cabling, *exit));
    add_interval(&table, study, &task->shares, task->shares.by_exit.items[*exit]);
  }
  fputc('\n', out);
  table_finish(&table, out);
  RELEASE(exits);
}
