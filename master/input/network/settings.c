#include "master/input/network/settings.h"

#include "master/input/draft/service_titles.h"
#include "master/input/network/network.h"
#include "master/input/network/risk_lookup.h"
#include "master/input/network/settings_sheet.h"
#include "master/input/sheets/names.h"

#include <string.h>

bool split_assignment(const char *text, Assignment *assignment, Error *error) {
  char *subject = copy_string(text), *sign = strrchr(subject, '='), *space = NULL;
  *assignment = (Assignment){subject, "", ""};
  if (sign) {
    *sign = '\0';
    space = strrchr(tidy_spaces(subject), ' ');
  }
  if (!space)
    return bad_input(
        error, "--set '%s' must end with an attribute and its value, as in 'Bern -- Basel metric=20'", text);
  *space = '\0';
  *assignment = (Assignment){subject, space + 1, sign + 1};
  return true;
}

// A setting that nothing reads would let a check pass on the network as it was.
static bool check_use(Edits *edits, const DraftAttribute *attribute, Owner owner,
                      const Assignment *assignment) {
  const NetworkOptions *options = edits->network->draft->options;
  const char *name = *attribute->name ? attribute->name : assignment->attribute;
  const char *use = use_elsewhere(name, owner);
  Error *error = edits->draft.error;
  if (has_settable_attribute(edits, owner))
    return true;
  if (is_status_title(name))
    return bad_input(error, "%s: a status is not read; give --down '%s'", edits->origin, assignment->subject);
  if (attribute->ranks.of[ROLE_METRIC] && !(options->extras & ANY_ROUTE))
    return bad_input(error, "%s: routes count hops; give --cost '%s' to route by it", edits->origin, name);
  if (!use || attribute->ranks.of[ROLE_SPEED])
    return bad_input(error, "%s: '%s' cannot be set; %s", edits->origin, name,
                     owner == OWNER_NODE
                         ? "a switch has fail, mtbf, mttr, srlg and overload"
                         : "a cable has fail, mtbf, mttr, capacity, srlg, lag, min_links, and what "
                           "--cost and --length name");
  intake_warn(&edits->draft.network->intake, "%s has no effect here: '%s' is %s%s%s", edits->origin, name,
              use, options->cost ? ", and routes go by " : "", options->cost ? options->cost : "");
  return true;
}

static bool assign(Edits *edits, const Assignment *assignment) {
  Assembly *network = edits->network;
  NamedRisk risk;
  if (!find_risk(network->network, assignment->subject, &risk, edits->draft.error))
    return error_prefix(edits->draft.error, "--set: ");
  Owner owner = risk.kind == RISK_SWITCH ? OWNER_NODE : OWNER_EDGE;
  DraftAttribute *attribute =
      draft_attribute(&edits->draft, owner, assignment->attribute, strlen(assignment->attribute));
  draft_set(attribute, 0, assignment->value, strlen(assignment->value));
  edits->clears_blanks = true;
  if (!cast_edits(edits) || !check_use(edits, attribute, owner, assignment))
    return false;
  if (owner == OWNER_NODE)
    return edit_item(edits, owner, network->switch_nodes.items[risk.subject], false);
  if (risk.spans_lan) {
    LinkIndex back = reverse_of_link(network->topology, onward_link(network->topology, risk.subject));
    return edit_across_lan(edits, risk.subject, false) &&
           (risk.is_one_way || back == NO_LINK || edit_across_lan(edits, back, true));
  }
  return edit_link(edits, risk.subject, false) &&
         (risk.is_one_way || edit_link(edits, reverse_of_link(network->topology, risk.subject), true));
}

static bool apply_assignment(Edits *edits, const char *text) {
  Assignment assignment;
  set_edit_origin(edits, format_string("--set '%s'", text));
  bool done = split_assignment(text, &assignment, edits->draft.error) &&
              (group_in(edits->draft.network, assignment.subject) ||
               exit_in(edits->draft.network, assignment.subject) || assign(edits, &assignment));
  free(assignment.subject);
  return done;
}

bool apply_settings(Assembly *assembly) {
  bool done = true;
  FOR_EACH (setting, assembly->draft->options->settings) {
    Edits edits;
    open_edits(&edits, assembly);
    done = done && (setting->is_file ? apply_settings_sheet : apply_assignment)(&edits, setting->text);
    draft_release(&edits.draft);
  }
  return done;
}
