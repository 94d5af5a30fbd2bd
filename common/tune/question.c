#include "common/tune/question.h"

#include <sys/param.h>

// The links of the cabling that must have the same cost as this one.
static IndexList tied_members(const Topology *topology, const LinkIndex *member) {
  return bundle_of_member(cabling_of(topology), *member)
             ? members_of(topology, links_of_member(topology, member).items)
             : (IndexList){member, 1};
}

static void add_direction(const Topology *topology, LinkIndex member, MetricSettings *settings,
                          uint32_t *of_member) {
  FOR_EACH (tied, tied_members(topology, &member)) {
    PUSH(settings->members.members, *tied);
    of_member[*tied] = (uint32_t)count_lists(&settings->members);
  }
  APPEND(settings->links.members, links_of_member(topology, &member));
}

// The way out of a LAN costs nothing, and neither does an exit.
static bool has_metric(const Topology *topology, LinkIndex member) {
  const Topology *cabling = cabling_of(topology);
  return member != NO_LINK && member < cabling->first_link.items[count_true_switches(cabling)] &&
         exit_of_link(cabling, member) == NO_EXIT && links_of_member(topology, &member).count;
}

// By link of the cabling. The caller frees it.
static bool *find_kept(const TuneQuestion *question, const LinkIndex *reverse) {
  const Topology *topology = question->load->topology;
  bool *is_kept = allocate_zeroed(cabling_of(topology)->links.count, sizeof *is_kept);
  FOR_EACH (kept, question->kept)
    FOR_EACH (tied, tied_members(topology, kept))
      is_kept[*tied] = is_kept[reverse[*tied] == NO_LINK ? *tied : reverse[*tied]] = true;
  return is_kept;
}

static void read_given(MetricSetting *setting, const Topology *cabling, Metric max_metric) {
  Rational cost = cabling->links.items[*setting->members.items].cost;
  mpq_srcptr value = rational_value(cabling->rationals, cost);
  bool is_whole = mpz_cmp_ui(mpq_denref(value), 1) == 0 && mpz_cmp_ui(mpq_numref(value), max_metric) <= 0;
  FOR_EACH (member, setting->members)
    is_whole &= cabling->links.items[*member].cost == cost;
  setting->nearest = (Metric)MAX(1, MIN(fraction_to_float(value) + 0.5L, max_metric));
  setting->given = is_whole ? setting->nearest : AS_GIVEN;
}

static void index_settings(MetricSettings *settings, const Topology *topology) {
  for (LinkIndex link = 0; link < topology->links.count; link++)
    PUSH(settings->of_link, NO_HANDLE);
  for (uint32_t setting = 0; setting < settings->count; setting++)
    FOR_EACH (link, settings->items[setting].links)
      settings->of_link.items[*link] = setting;
  IndexLists switches = index_lists_new();
  FOR_EACH (setting, *settings) {
    FOR_EACH (link, setting->links)
      PUSH(switches.members, topology_link_source(topology, *link));
    end_list(&switches);
  }
  settings->of_switch = transpose_lists(&switches, topology->switches.count);
  index_lists_release(&switches);
}

MetricSettings metric_settings_of(const TuneQuestion *question) {
  const Topology *topology = question->load->topology, *cabling = cabling_of(topology);
  MetricSettings settings = {
      .are_given_alike = true, .members = index_lists_new(), .links = index_lists_new()};
  LinkIndex *reverse = topology_reverse_links(cabling);
  bool *is_kept = find_kept(question, reverse);
  uint32_t *of_member = allocate(cabling->links.count, sizeof *of_member);
  memset(of_member, 0xFF, cabling->links.count * sizeof *of_member);
  for (LinkIndex member = 0; member < cabling->links.count; member++) {
    if (of_member[member] != NO_HANDLE || is_kept[member] || !has_metric(topology, member))
      continue;
    add_direction(topology, member, &settings, of_member);
    if (!question->is_asymmetric && has_metric(topology, reverse[member]))
      add_direction(topology, reverse[member], &settings, of_member);
    end_list(&settings.members);
    end_list(&settings.links);
  }
  settings.count = count_lists(&settings.members);
  settings.items = allocate(settings.count, sizeof(MetricSetting));
  for (uint32_t i = 0; i < settings.count; i++) {
    MetricSetting *setting = &settings.items[i];
    *setting = (MetricSetting){index_list(&settings.members, i), .links = index_list(&settings.links, i)};
    LinkIndex back = reverse[*setting->members.items];
    setting->opposite = back == NO_LINK || of_member[back] == i ? NO_HANDLE : of_member[back];
    settings.cable_count += i < setting->opposite;
    read_given(setting, cabling, question->max_metric);
    settings.are_given_alike &= setting->given != AS_GIVEN && setting->given == settings.items->given;
  }
  index_settings(&settings, topology);
  free(of_member);
  free(is_kept);
  free(reverse);
  return settings;
}

void metric_settings_release(MetricSettings *settings) {
  free(settings->items);
  index_lists_release(&settings->members);
  index_lists_release(&settings->links);
  index_lists_release(&settings->of_switch);
  RELEASE(settings->of_link);
}

uint32_t count_changed_cables(const MetricSettings *settings, const Metric *metrics) {
  uint32_t count = 0;
  for (uint32_t setting = 0; setting < settings->count; setting++)
    count += setting < settings->items[setting].opposite && is_cable_changed(settings, metrics, setting);
  return count;
}

LoadQuestion with_metrics(const LoadQuestion *question, const MetricSettings *settings, const Metric *metrics,
                          Variant *variant) {
  variant->edits.count = 0;
  for (size_t i = 0; i < settings->count; i++)
    if (metrics[i] != AS_GIVEN)
      FOR_EACH (member, settings->items[i].members)
        PUSH(variant->edits, {EDIT_COST, *member, rational_fraction(variant->rationals, metrics[i], 1)});
  LoadQuestion changed = *question;
  changed.topology = variant_apply(variant);
  return changed;
}
