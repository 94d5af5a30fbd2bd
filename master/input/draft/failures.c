// How often each link and switch fails.
#include "master/input/draft/assembly.h"

#include <string.h>

typedef struct {
  const DraftAttribute *attribute; // may be NULL
  UnitName unit;
  Quantity *parsed; // by value
} FigureColumn;

typedef struct {
  Assembly *assembly;
  Owner owner;
  FigureColumn columns[FIGURE_COUNT];
  bool has_any;
  Figure first;                    // that the file has
  const DraftAttribute *lone_time; // an mtbf with no mttr, or the reverse, on an item that has nothing else
  uint32_t lone_item;
  bool has_warned_of_inversion;
  size_t default_rate_count; // of the edges that took their figure from --cuts-per-1000km
} Figures;

const DraftAttribute *figure_attribute(const Assembly *assembly, Owner owner, Figure figure) {
  const DraftAttribute *attribute = assembly->cast[owner][figure];
  bool has_values = attribute && attribute->values.count;
  return has_values && (figure <= FIGURE_FAIL || has_numbers(attribute)) ? attribute : NULL;
}

static Figures open_figures(Assembly *assembly, Owner owner) {
  Figures figures = {.assembly = assembly, .owner = owner};
  for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
    FigureColumn *column = &figures.columns[figure];
    if (!(column->attribute = figure_attribute(assembly, owner, figure)))
      continue;
    gives_figure(column->attribute->name, figure, assembly->draft->options->fail_from, &column->unit);
    column->parsed = allocate_by_value(column->attribute, sizeof(Quantity));
    figures.first = figures.has_any ? figures.first : figure;
    figures.has_any = true;
  }
  if (!figures.has_any && owner == OWNER_EDGE && assembly->draft->options->cuts_per_1000km)
    figures.has_any = true, figures.first = FIGURE_RATE;
  return figures;
}

static void close_figures(Figures *figures) {
  Draft *draft = figures->assembly->draft;
  for (Figure figure = 0; figure < FIGURE_COUNT; figure++)
    free(figures->columns[figure].parsed);
  if (!figures->lone_time)
    return;
  bool lacks_repair = figures->lone_time != figures->columns[FIGURE_MTTR].attribute;
  bool is_edge = figures->owner == OWNER_EDGE;
  const uint32_t *ends = is_edge ? draft->edges.items[figures->lone_item].ends : &figures->lone_item;
  draft_warn(draft,
             "'%s' is ignored on the %s '%s'%s%s%s, which has no %s; %s, or name a probability with "
             "--fail-from",
             figures->lone_time->name, is_edge ? "link from" : "switch", draft_id(draft, ends[0]),
             is_edge ? " to '" : "", is_edge ? draft_id(draft, ends[1]) : "", is_edge ? "'" : "",
             lacks_repair ? "mttr" : "mtbf", lacks_repair ? "give both, or --mttr" : "give both");
}

static DraftValue figure_value(const Figures *figures, Figure figure, uint32_t item) {
  const DraftAttribute *attribute = figures->columns[figure].attribute;
  if (!attribute)
    return NO_VALUE;
  return figures->owner == OWNER_EDGE ? edge_value(figures->assembly, attribute, item)
                                      : value_at(attribute, item);
}

// NULL on error.
static const Quantity *parse(Figures *figures, Figure figure, DraftValue value, uint32_t item) {
  Assembly *assembly = figures->assembly;
  FigureColumn *column = &figures->columns[figure];
  Quantity *parsed = &column->parsed[value];
  if (parsed->value != NO_RATIONAL ||
      read_figure(assembly->network->rationals, figure, column->attribute->name, &column->unit,
                  value_text(column->attribute, value), parsed, assembly->draft->error))
    return parsed;
  locate_value(assembly, column->attribute, item);
  return NULL;
}

static void check_inversion(Figures *figures, const DraftAttribute *attribute, uint32_t item, Rational fail) {
  Draft *draft = figures->assembly->draft;
  const Rationals *table = draft->network->rationals;
  if (figures->has_warned_of_inversion || !attribute || !looks_inverted(table, fail, attribute->name))
    return;
  figures->has_warned_of_inversion = true;
  bool is_edge = figures->owner == OWNER_EDGE;
  draft_warn(
      draft,
      "by '%s', the %s on line %u is down %.4Lg%% of the time; if that is the chance that it is up, give "
      "--rename '%s=%s'",
      attribute->original, is_edge ? "link" : "switch",
      is_edge ? draft->edges.items[item].line : draft->nodes.items[item].line,
      100 * fraction_to_float(rational_value(table, fail)), attribute->original,
      attribute == figures->columns[FIGURE_AVAILABILITY].attribute ? "fail" : "availability");
}

static bool read_lifetime(Figures *figures, uint32_t item, Rational *fail) {
  Assembly *assembly = figures->assembly;
  Lifetime own = NO_LIFETIME;
  Quantity *parts[] = {&own.mtbf, &own.rate, &own.mttr};
  const DraftAttribute *first = NULL;
  for (Figure figure = FIGURE_MTBF; figure <= FIGURE_MTTR; figure++) {
    DraftValue value = figure_value(figures, figure, item);
    if (value == NO_VALUE)
      continue;
    const Quantity *parsed = parse(figures, figure, value, item);
    if (!parsed)
      return false;
    *parts[figure - FIGURE_MTBF] = *parsed;
    first = first ? first : figures->columns[figure].attribute;
  }
  bool takes_default = own.mtbf.value == NO_RATIONAL && own.rate.value == NO_RATIONAL;
  if (figures->owner == OWNER_EDGE && assembly->draft->wants_distances &&
      is_routed(&assembly->draft->edges.items[item]) && !read_distance(assembly, item, &own.metres))
    return false;
  if (!fail_from_lifetime(assembly->network->rationals, own, &assembly->network->default_lifetime, fail,
                          assembly->draft->error))
    return locate_value(assembly, first, item);
  figures->default_rate_count += takes_default && *fail != NO_RATIONAL;
  if (first && *fail == NO_RATIONAL && !figures->lone_time) {
    figures->lone_time = first;
    figures->lone_item = item;
  }
  check_inversion(figures, first, item, *fail);
  return true;
}

static bool read_first_figure(Figures *figures, uint32_t item, Rational *fail) {
  for (Figure figure = figures->first; figure < FIGURE_MTBF; figure++) {
    DraftValue value = figure_value(figures, figure, item);
    if (value == NO_VALUE)
      continue;
    const Quantity *parsed = parse(figures, figure, value, item);
    *fail = parsed ? parsed->value : NO_RATIONAL;
    check_inversion(figures, figures->columns[figure].attribute, item, *fail);
    return parsed;
  }
  return read_lifetime(figures, item, fail);
}

// Leaves `fail` as it is if the item has no figure. Mostly it has the first, with a value that was met
// before.
static inline bool read_fail(Figures *figures, uint32_t item, Rational *fail) {
  const FigureColumn *first = &figures->columns[figures->first];
  DraftValue value = figures->first < FIGURE_MTBF ? value_at(first->attribute, item) : NO_VALUE;
  if (value == NO_VALUE || first->parsed[value].value == NO_RATIONAL)
    return read_first_figure(figures, item, fail);
  *fail = first->parsed[value].value;
  return true;
}

static bool can_fail(Rational fail) { return fail != NO_RATIONAL && fail != RATIONAL_ZERO; }

// The groups may still have a use for the flag, so this is no error.
static void warn_of_unused_rate(const Figures *figures) {
  Draft *draft = figures->assembly->draft;
  if (!draft->options->cuts_per_1000km || figures->default_rate_count)
    return;
  bool has_repair = draft->options->mttr || figures->columns[FIGURE_MTTR].attribute;
  draft_warn(draft, "--cuts-per-1000km gives no link its figure: %s",
             has_repair ? "that takes a `km` or coordinates, and no figure of the link's own"
                        : "that takes a repair time, such as --mttr 12h");
}

bool read_link_failures(Assembly *assembly) {
  Draft *draft = assembly->draft;
  Figures figures = open_figures(assembly, OWNER_EDGE);
  Rational *fails = fill_with_none(&assembly->fails, figures.has_any ? draft->edges.count : 0);
  const DraftEdge *unused = NULL;
  bool done = true;
  for (uint32_t i = 0; done && i < assembly->fails.count; i++) {
    const DraftEdge *edge = &draft->edges.items[i];
    done = edge->is_dropped || read_fail(&figures, i, &fails[i]);
    unused = edge->has_host && !unused && can_fail(fails[i]) ? edge : unused;
  }
  if (unused)
    draft_warn(
        draft,
        "a link to a host never fails, so `fail` and the like are ignored on such links, as on that from "
        "'%s' to '%s'",
        draft_id(draft, unused->ends[0]), draft_id(draft, unused->ends[1]));
  warn_of_unused_rate(&figures);
  close_figures(&figures);
  return done;
}

bool read_switch_failures(Assembly *assembly) {
  if (!(assembly->draft->options->extras & WITH_RISKS))
    return true;
  Figures figures = open_figures(assembly, OWNER_NODE);
  Handles *fails = &assembly->topology->switch_fails;
  fill_with_none(fails, figures.has_any ? assembly->switch_nodes.count : 0);
  bool done = true;
  for (SwitchIndex s = 0; done && s < fails->count; s++)
    done = read_fail(&figures, assembly->switch_nodes.items[s], &fails->items[s]);
  close_figures(&figures);
  return done;
}
