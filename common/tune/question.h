// What `tune` is asked, and the metrics that it may set.
#pragma once

#include "common/load/question.h"
#include "common/network/variant.h"

#define NO_CHANGE_LIMIT UINT32_MAX

// That of IS-IS with wide metrics.
enum { HIGHEST_METRIC = (1 << 24) - 2 };

typedef struct {
  const LoadQuestion *load; // borrowed
  Handles kept;             // rising: links of the cabling whose cables keep their metrics
  uint32_t max_metric, max_changes;
  bool is_asymmetric;
  Rational max_stretch; // or NO_RATIONAL
  uint64_t seed;
} TuneQuestion;

// A whole number, or AS_GIVEN.
typedef uint32_t Metric;
enum { AS_GIVEN = 0 };

// A setting is one metric that the search may choose: that of a cable or a bundle, or with `is_asymmetric`,
// of one direction.
typedef struct {
  IndexList members, links; // of the cabling; and those that are routed on, which cost what they do
  Metric given;             // the whole number that all members have, or else AS_GIVEN
  Metric nearest;           // the allowed metric that is nearest to the first member's cost
  uint32_t opposite;        // the setting of the other direction, or NO_HANDLE
} MetricSetting;

typedef struct {
  MetricSetting *items;
  size_t count, cable_count;
  bool are_given_alike;      // all have the same whole metric
  IndexLists members, links; // which the items borrow
  IndexLists of_switch;      // the settings of the links that leave it
  Handles of_link;           // by link that is routed on: its setting, or NO_HANDLE
} MetricSettings;

MetricSettings metric_settings_of(const TuneQuestion *question);
void metric_settings_release(MetricSettings *settings);

static inline bool limits_changes(const TuneQuestion *question, const MetricSettings *settings) {
  return question->max_changes < settings->cable_count;
}

// If so, the metrics need not stay at the scale of the given ones.
static inline bool may_change_all(const TuneQuestion *question, const MetricSettings *settings) {
  return !question->kept.count && !limits_changes(question, settings);
}

// The value that stands for a metric in a list of them: AS_GIVEN if it is no change.
static inline Metric stored_metric(const MetricSetting *setting, Metric metric) {
  return metric == setting->given ? AS_GIVEN : metric;
}

static inline Metric present_metric(const MetricSetting *setting, Metric stored) {
  return stored != AS_GIVEN ? stored : setting->nearest;
}

// Whether the cable has a new metric in either direction.
static inline bool is_cable_changed(const MetricSettings *settings, const Metric *metrics, uint32_t setting) {
  uint32_t opposite = settings->items[setting].opposite;
  return metrics[setting] != AS_GIVEN || (opposite != NO_HANDLE && metrics[opposite] != AS_GIVEN);
}

uint32_t count_changed_cables(const MetricSettings *settings, const Metric *metrics);

// Replaces the variant's edits. The result borrows from the question and the variant, and is not released.
LoadQuestion with_metrics(const LoadQuestion *question, const MetricSettings *settings, const Metric *metrics,
                          Variant *variant);
