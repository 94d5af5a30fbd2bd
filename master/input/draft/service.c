// Warns of links and switches that the file lists, but that may carry nothing.
#include "master/input/draft/assembly.h"

#include "master/input/draft/service_titles.h"

#include <string.h>

// The items that one attribute shows to be idle.
typedef struct {
  size_t count;
  uint32_t first;
  VECTOR(const char *) values;
  bool is_status; // some value is a word that statuses have
} Idlers;

static bool is_idle_value(const DraftAttribute *attribute, const char *text, Idlers *idlers) {
  if (attribute->ranks.of[ROLE_STATUS]) {
    Service service = service_of(attribute->name, text);
    idlers->is_status |= service != SERVICE_UNCLEAR;
    return service != SERVICE_IN;
  }
  return attribute->ranks.of[ROLE_KIND] ? is_idle_kind(text) : is_idle_port(text);
}

static bool counts(const Draft *draft, Owner owner, uint32_t item) {
  return owner == OWNER_NODE ? draft->nodes.items[item].kind <= NODE_HOST
                             : !draft->edges.items[item].is_dropped;
}

// `is_told` marks the edges that another warning already leaves out.
static Idlers find_idlers(const Draft *draft, const DraftAttribute *attribute, bool *is_told) {
  enum { WORKING, IDLE, IDLE_AND_LISTED };
  Idlers idlers = {.is_status = !contains_any(attribute->name, "state")};
  uint8_t *verdicts = allocate_by_value(attribute, sizeof *verdicts);
  bool has_any = false;
  for (DraftValue value = 0; value < interner_count(&attribute->texts); value++)
    has_any |= verdicts[value] = is_idle_value(attribute, value_text(attribute, value), &idlers);
  for (uint32_t item = 0; has_any && idlers.is_status && item < item_count(draft, attribute->owner); item++) {
    DraftValue value = value_at(attribute, item);
    if (value == NO_VALUE || verdicts[value] == WORKING || !counts(draft, attribute->owner, item) ||
        (is_told && is_told[item]))
      continue;
    if (verdicts[value] == IDLE)
      PUSH(idlers.values, value_text(attribute, value));
    verdicts[value] = IDLE_AND_LISTED;
    idlers.first = idlers.count++ ? idlers.first : item;
    if (is_told)
      is_told[item] = true;
  }
  free(verdicts);
  return idlers;
}

static void warn_of_idlers(Draft *draft, const DraftAttribute *attribute, const Idlers *idlers) {
  enum { MOST_LISTED = 12 };
  Bytes values = {0};
  for (size_t i = 0; i < idlers->values.count && i < MOST_LISTED; i++) {
    bytes_append(&values, "|", i > 0);
    bytes_append(&values, idlers->values.items[i], strlen(idlers->values.items[i]));
  }
  bool is_node = attribute->owner == OWNER_NODE;
  const uint32_t *ends = is_node ? NULL : draft->edges.items[idlers->first].ends;
  char *subject = is_node ? format_string("the node '%s'", draft_id(draft, idlers->first))
                          : format_string("the link from '%s' to '%s'", draft_id(draft, ends[0]),
                                          draft_id(draft, ends[1]));
  draft_warn(draft, "%s%s has the %s '%s', but counts as a working %s; --where '%s!=%.*s' leaves %s out",
             subject, idlers->count > 1 ? ", among others," : "", attribute->original,
             idlers->values.items[0], is_node ? "one" : "link", attribute->original, (int)values.count,
             (const char *)values.items, idlers->count > 1 ? "them" : "it");
  free(subject);
  RELEASE(values);
}

// `--where status=planned|active` keeps those on purpose.
static bool is_chosen(const Draft *draft, const DraftAttribute *attribute) {
  if (draft->options->rules)
    FOR_EACH (rule, draft->options->rules->list)
      if (!rule->is_negated && filters_column(rule, attribute->original, attribute->name))
        return true;
  return false;
}

static void check_service(Draft *draft, const DraftAttribute *attribute, bool *is_told) {
  if (is_chosen(draft, attribute))
    return;
  Idlers idlers = find_idlers(draft, attribute, attribute->owner == OWNER_EDGE ? is_told : NULL);
  if (idlers.count)
    warn_of_idlers(draft, attribute, &idlers);
  if (!idlers.is_status)
    to_edit(attribute)->ranks.of[ROLE_STATUS] = 0;
  RELEASE(idlers.values);
}

void warn_of_idle_items(Assembly *assembly) {
  Draft *draft = assembly->draft;
  bool *is_told = allocate_zeroed(draft->edges.count, sizeof *is_told);
  FOR_EACH (attribute, draft->attributes)
    if (has_role_between(&(*attribute)->ranks, ROLE_STATUS, ROLE_KIND))
      check_service(draft, *attribute, is_told);
  for (Role role = ROLE_SOURCE_PORT; role <= ROLE_TARGET_PORT; role++)
    if (assembly->cast[OWNER_EDGE][role])
      check_service(draft, assembly->cast[OWNER_EDGE][role], is_told);
  free(is_told);
}
