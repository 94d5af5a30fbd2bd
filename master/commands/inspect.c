// `inspect`: reads the files as `availability` and `load` would, and shows the account of their columns.
#include "master/commands/commands.h"
#include "master/commands/demand_options.h"
#include "master/commands/network_options.h"
#include "master/input/network/exit_book.h"
#include "master/input/network/survey.h"
#include "master/input/next_hops/read_table.h"
#include "master/input/risks/group_lists.h"
#include "master/input/risks/group_sheet.h"
#include "master/output/report/inspection_report.h"

static bool read_other_files(Session *session, Periods *periods) {
  NetworkInput *network = session->network;
  const char *groups = flag_value(session, FLAG_GROUPS), *table = flag_value(session, FLAG_TABLE);
  Error *error = &session->error;
  if (table) {
    network->graph = routing_graph_new(network->topology);
    if (!(network->table = read_table(table, network, error)))
      return false;
  }
  bool has_demands = flag_value(session, FLAG_DEMANDS) || network->demands.content.count;
  return (!groups || network->group_fails.items ||
          read_group_file(groups, flag_value(session, FLAG_FAIL_FROM), network, &network->group_fails,
                          error)) &&
         (!has_demands ||
          read_demands(&session->arguments, network, periods, &(Units){UNITS_UNKNOWN}, error));
}

static Inspection inspection_of(NetworkInput *network, const Ledger *ledger, const Periods *periods) {
  const Topology *cabling = cabling_of(network->topology);
  Inspection inspection = {.ledger = ledger,
                           .switches = network->topology->switches.count,
                           .lans = cabling->lan_count - count_exits(cabling),
                           .exits = count_exits(cabling),
                           .destinations =
                               network->exits ? interner_count(&network->exits->table.destinations) : 0,
                           .classes = network->exits ? count_classes(network) : 0,
                           .database = cabling->igp ? &network->prefixes : NULL,
                           .hosts = cabling->hosts.count,
                           .cables = count_cables(cabling),
                           .bundles = cabling->bundles.count,
                           .groups = cabling->srlgs.count,
                           .parts = find_parts(cabling->bgp ? network->topology : cabling).count};
  FOR_EACH (period, *periods) {
    inspection.demands += period->demands.count;
    inspection.periods += period->name != NULL;
  }
  return inspection;
}

bool inspect_command(Session *session) {
  Ledger ledger = {0};
  Periods periods = {0};
  session->ledger = &ledger;
  unsigned extras =
      WITH_RISKS | WITH_TRAFFIC | ONLY_TO_SHOW | (flag_value(session, FLAG_DEMANDS) ? 0 : WITH_DEMANDS);
  bool done = read_network(session, extras) && read_other_files(session, &periods);
  if (done && !flag_value(session, FLAG_GROUPS) && !session->network->group_fails.items)
    split_group_lists(session->network, &(Interner){0});
  if (done)
    warn_of_missing_figures(session->network);
  done = done && finish_input(session);
  if (done) {
    Inspection inspection = inspection_of(session->network, &ledger, &periods);
    session_report(session, &INSPECTION_VIEWS, &inspection);
  } else if (!flag_value(session, FLAG_QUIET) && !flag_value(session, FLAG_JSON) &&
             !flag_value(session, FLAG_CSV)) {
    // What was found so far helps to mend the error.
    cluster_hide_progress(session->cluster);
    write_columns(&ledger, stderr);
  }
  periods_release(&periods);
  ledger_release(&ledger);
  return done;
}
