#include "master/commands/diff_options.h"

#include "master/commands/availability_options.h"
#include "master/commands/demand_options.h"
#include "master/commands/load_options.h"
#include "master/commands/model_options.h"
#include "master/input/network/outages.h"

#include <string.h>

#define LOAD_ONLY_FLAGS (FLAG_BIT(FLAG_MAX_FAILURES) | FLAGS_FROM_TO(FLAG_SCALE, FLAG_TRANSIT_ONLY))

static char *title_of_diff(const Session *session, const Diff *diff) {
  char *title = NULL;
  size_t size = 0;
  FILE *out = open_memory_stream(&title, &size);
  fputs(diff->sides[BEFORE].network->source, out);
  if (session->arguments.operands[1])
    fprintf(out, " against %s", diff->sides[AFTER].network->source);
  const char *joint = " with";
  FOR_EACH (given, session->arguments.repeats)
    if (FLAG_BIT(given->flag) & CHANGE_FLAGS) {
      fprintf(out, "%s %s '%s'", joint, FLAGS[given->flag].name, given->value);
      joint = "";
    }
  char *routing = diff->has_loads ? title_of_load(&diff->sides[AFTER].load.question)
                                  : copy_string(task_of(&diff->sides[AFTER])->question.scheme->name);
  fprintf(out, ": %s", routing);
  free(routing);
  close_memory_stream(out);
  return title;
}

static bool read_networks(Session *session, Diff *diff) {
  const char *const *operands = session->arguments.operands;
  bool has_change = operands[1];
  FOR_EACH (given, session->arguments.repeats)
    has_change |= (FLAG_BIT(given->flag) & CHANGE_FLAGS) != 0;
  if (!has_change)
    return bad_input(&session->error,
                     "`diff` needs a second network, or a change: --down, --drain, --set or --with");
  for (When when = BEFORE; when < SIDE_COUNT; when++) {
    bool done = read_network_from(session, operands[when] ? operands[when] : operands[0],
                                  extras_for_load(session), when == AFTER);
    diff->sides[when].network = session->network;
    session->network = NULL;
    if (!done)
      return false;
    diff->sides[when].network->has_own_ports |= !operands[1]; // a change moves no port
  }
  return true;
}

// A demand may name a switch that --without has found in only one of the files.
static void share_left_out(Diff *diff) {
  NetworkInput *before = diff->sides[BEFORE].network, *after = diff->sides[AFTER].network;
  size_t count = before->left_out.count;
  APPEND(before->left_out, after->left_out);
  APPEND_ITEMS(after->left_out, before->left_out.items, count);
  forget_names(before);
  forget_names(after);
}

// Deleting a switch must not hide the pairs that it served, so it stays on as one that is down.
static void add_switches_of_other_side(Session *session, Diff *diff, When when) {
  const DiffSide *own = &diff->sides[when], *other = &diff->sides[!when];
  const Topology *topology = other->network->topology;
  bool *is_present = allocate_zeroed(own->names.count + other->names.count, sizeof *is_present);
  FOR_EACH (name, own->names)
    is_present[*name] = true;
  Handles missing = {0};
  for (SwitchIndex at = 0; at < topology->switches.count; at++)
    if (!is_present[other->names.items[at]])
      PUSH(missing, at);
  if (missing.count) {
    session_note(
        session,
        "%s lacks the switch '%s'%s, which counts as down there; --without leaves a switch out of both",
        own->network->source, topology->switches.items[missing.items[0]].label,
        missing.count > 1 ? ", among others" : "");
    add_missing_switches(own->network, topology, view_list(missing));
  }
  RELEASE(missing);
  free(is_present);
}

static bool can_route_demands(const Session *session) {
  const Scheme *scheme = scheme_named(
      flag_or(session, FLAG_SCHEME, flag_value(session, FLAG_TABLE) ? TABLE_SCHEME : DEFAULT_SCHEME));
  return scheme && scheme->protocol && strcmp(flag_or(session, FLAG_ROUTES, ""), "fixed") != 0;
}

// The demands are read once, for both questions.
static bool read_side(Session *session, Diff *diff, DiffSide *side) {
  AvailabilityRequest *request = &side->availability;
  session->network = side->network;
  side->network->customer_use = READS_SERVICE_LEVELS;
  side->network->needs_volumes = false;
  request->is_for_diff = true;
  bool done = !diff->has_loads || read_load_question(session, &side->load);
  APPEND(request->demands, side->load.question.demands);
  done = done && read_availability_request(session, request) &&
         refuse_lists(session, &request->study, MODEL_FLAGS);
  if (done)
    show_warnings(session);
  session->network = NULL;
  return done;
}

static bool check_loads(Session *session, Diff *diff, bool has_demands) {
  const LoadResult *before = &diff->sides[BEFORE].load, *after = &diff->sides[AFTER].load;
  diff->has_loads &= !diff->sides[AFTER].network->lacks_volumes;
  if (!diff->has_loads) {
    const char *reason = !has_demands                 ? "needs --demands"
                         : can_route_demands(session) ? "needs demands that have volumes"
                                                      : "needs routes that are recomputed";
    if (has_demands && !can_route_demands(session))
      session_warn(session, "only the pairs are compared, since a link's load %s", reason);
    return refuse_flags(&session->arguments, LOAD_ONLY_FLAGS, reason, &session->error);
  }
  if (before->question.topology->links.count && after->question.topology->links.count &&
      lacks_capacities(&before->question) != lacks_capacities(&after->question))
    return bad_input(&session->error,
                     "%s has no capacities, so loads cannot be compared; --capacity gives them",
                     diff->sides[before->question.capacities.count ? AFTER : BEFORE].network->source);
  if (lacks_capacities(&after->question))
    session_warn(session, "no link has a capacity, so none can be a regression; --capacity gives one");
  return true;
}

bool read_diff(Session *session, Diff *diff) {
  if (!read_networks(session, diff))
    return false;
  bool has_demands = flag_value(session, FLAG_DEMANDS) ||
                     diff->sides[BEFORE].network->demands.content.count ||
                     diff->sides[AFTER].network->demands.content.count;
  diff->has_loads = has_demands && can_route_demands(session);
  share_left_out(diff);
  name_switches(diff);
  add_switches_of_other_side(session, diff, AFTER);
  name_switches(diff);
  // A new switch's pairs are compared only where a demand names it.
  if (flag_value(session, FLAG_DEMANDS) && !names_all_to_all(flag_value(session, FLAG_DEMANDS)))
    add_switches_of_other_side(session, diff, BEFORE);
  name_switches(diff);
  if (!read_side(session, diff, &diff->sides[BEFORE]) || !read_side(session, diff, &diff->sides[AFTER]) ||
      !check_loads(session, diff, has_demands))
    return false;
  diff->title = title_of_diff(session, diff);
  return check_rules_were_used(&session->rules, &session->error) && session_is_unwarned(session);
}
