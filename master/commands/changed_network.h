// What `tune` and `plan` do with the network that they have changed: --write, --draw and --check.
#pragma once

#include "master/commands/session.h"
#include "master/input/network/network.h"
#include "master/output/load/load_report.h"

// Before the search: an error unless the files can be made. With `may_write_sheet`, a router's database that
// no file of ours can hold is written as a sheet of metrics for --with. `demands` may be empty.
bool check_changed_outputs(Session *session, const Demands *demands, bool may_write_sheet);

// `advice` becomes a sentence on how to read the file back, for the caller to free; or NULL without --write.
bool write_changed_network(Session *session, const Topology *changed, bool has_new_metrics, char **advice);

// --draw and --check, and the warning if BGP may not settle.
bool judge_changed_load(Session *session, LoadResult after);
