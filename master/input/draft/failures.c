// How often each link and switch fails.
#include "master/input/draft/assembly.h"

#include <string.h>

typedef struct {
  const DraftAttribute *attribute; // may be NULL
  Figure figure;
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
    column->figure = figure_as_read(column->attribute->name, figure);
    column->parsed = allocate_by_value(column->attribute, sizeof(Quantity));
    figures.first = figures.has_any ? figures.first : figure;
    figures.has_any = true;
  }
  return figures;
}

static void close_figures(Figures *figures) {
  Draft *draft = figures->assembly->draft;
  for (Figure figure = 0; figure < FIGURE_COUNT; figure++)
    free(figures->columns[figure].parsed);
  if (!figures->lone_time)
    return;
  bool is_edge = figures->owner == OWNER_EDGE;
  const uint32_t *ends = is_edge ? draft->edges.items[figures->lone_item].ends : &figures->lone_item;
  draft_warn(draft,
             "'%s' is ignored on the %s '%s'%s%s%s, which has no %s; give both, or name a probability with "
             "--fail-from",
             figures->lone_time->name, is_edge ? "link from" : "switch", draft_id(draft, ends[0]),
             is_edge ? " to '" : "", is_edge ? draft_id(draft, ends[1]) : "", is_edge ? "'" : "",
             figures->lone_time == figures->columns[FIGURE_MTBF].attribute ? "mttr" : "mtbf");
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
      read_figure(assembly->network->rationals, column->figure, value_text(column->attribute, value),
                  &column->unit, parsed, assembly->draft->error))
    return parsed;
  locate_value(assembly, column->attribute, item);
  return NULL;
}

static bool read_times(Figures *figures, uint32_t item, Rational *fail) {
  Assembly *assembly = figures->assembly;
  DraftValue between = figure_value(figures, FIGURE_MTBF, item);
  DraftValue repair = figure_value(figures, FIGURE_MTTR, item);
  if ((between == NO_VALUE) != (repair == NO_VALUE) && !figures->lone_time) {
    figures->lone_time = figures->columns[repair == NO_VALUE ? FIGURE_MTBF : FIGURE_MTTR].attribute;
    figures->lone_item = item;
  }
  if (between == NO_VALUE || repair == NO_VALUE)
    return true;
  const Quantity *mtbf = parse(figures, FIGURE_MTBF, between, item);
  const Quantity *mttr = mtbf ? parse(figures, FIGURE_MTTR, repair, item) : NULL;
  return mttr && (fail_from_times(assembly->network->rationals, *mtbf, *mttr, fail, assembly->draft->error) ||
                  locate_value(assembly, figures->columns[FIGURE_MTBF].attribute, item));
}

static bool read_first_figure(Figures *figures, uint32_t item, Rational *fail) {
  for (Figure figure = figures->first; figure < FIGURE_MTBF; figure++) {
    DraftValue value = figure_value(figures, figure, item);
    if (value == NO_VALUE)
      continue;
    const Quantity *parsed = parse(figures, figure, value, item);
    *fail = parsed ? parsed->value : NO_RATIONAL;
    return parsed;
  }
  return read_times(figures, item, fail);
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

// Such a figure is more likely the chance that the link works.
static void warn_of_inverted_figure(Assembly *assembly, const DraftAttribute *named) {
  if (!named || (!strcasestr(named->name, "reliab") && !strcasestr(named->name, "uptime")))
    return;
  Rationals *table = assembly->network->rationals;
  Rational half = rational_fraction(table, 1, 2);
  FOR_EACH (fail, assembly->fails)
    if (*fail != NO_RATIONAL && rational_compare(table, *fail, half) > 0) {
      draft_warn(assembly->draft,
                 "--fail-from takes '%s' for the chance that a link is down; if it is the chance that it is "
                 "up, rename it 'availability'",
                 named->name);
      return;
    }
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
  warn_of_inverted_figure(assembly, figures.columns[FIGURE_NAMED].attribute);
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
