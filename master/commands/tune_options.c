#include "master/commands/tune_options.h"

#include "master/commands/load_options.h"
#include "master/commands/risk_options.h"
#include "master/input/network/risk_lookup.h"

// A switch or a group stands for all its cables.
static bool keep_risk(NetworkInput *network, const char *name, Handles *kept, Error *error) {
  const Topology *cabling = cabling_of(network->topology);
  NamedRisk named;
  if (!find_risk(network, name, &named, error))
    return false;
  Risks risks = risks_from_items(
      cabling, copy_array(&(Risk){named.kind, named.subject, RATIONAL_ONE}, 1, sizeof(Risk)), 1);
  APPEND(*kept, risks.links.members);
  if (named.spans_lan)
    PUSH(*kept, onward_link(cabling, named.subject));
  risks_release(&risks);
  return true;
}

// A name may itself hold a comma.
static bool keep_list(NetworkInput *network, const char *list, Handles *kept, Error *error) {
  if (keep_risk(network, list, kept, error))
    return true;
  error_clear(error);
  Texts names = split_list(list);
  bool done = true;
  FOR_EACH (name, names)
    done = done && keep_risk(network, *name, kept, error);
  texts_release(&names);
  return done || error_prefix(error, "--keep: ");
}

static bool read_kept(Session *session, Handles *kept) {
  FOR_EACH (given, session->arguments.repeats)
    if (given->flag == FLAG_KEEP && !keep_list(session->network, given->value, kept, &session->error))
      return false;
  sort_into_set(kept);
  return true;
}

static bool read_stretch(Session *session, Rational *stretch) {
  Rationals *table = session->network->rationals;
  *stretch = NO_RATIONAL;
  if (!flag_value(session, FLAG_MAX_STRETCH))
    return refuse_flags(&session->arguments, FLAG_BIT(FLAG_LENGTH),
                        "needs --max-stretch; --cost names the metrics", &session->error);
  return read_positive_flag(&session->arguments, FLAG_MAX_STRETCH, table, stretch, &session->error) &&
         (rational_compare(table, *stretch, RATIONAL_ONE) >= 0 ||
          bad_input(&session->error,
                    "--max-stretch must be at least 1; for paths up to 20%% longer, write 1.2"));
}

bool read_tune_question(Session *session, TuneResult *result) {
  TuneQuestion *question = &result->question;
  const char *changes = flag_value(session, FLAG_MAX_CHANGES);
  question->load = &result->before.question;
  question->max_changes = NO_CHANGE_LIMIT;
  question->is_asymmetric = flag_value(session, FLAG_ASYMMETRIC);
  return read_count("--max-metric", flag_or(session, FLAG_MAX_METRIC, "65535"), 1, HIGHEST_METRIC,
                    &question->max_metric, &session->error) &&
         (!changes ||
          read_count("--max-changes", changes, 0, MOST_LINKS, &question->max_changes, &session->error)) &&
         read_load_question(session, &result->before) && read_kept(session, &question->kept) &&
         read_stretch(session, &question->max_stretch);
}
