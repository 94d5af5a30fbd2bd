// The figures that say how often a link, a switch or a group fails, and the probability that each stands for.
#pragma once

#include "master/input/sheets/quantity.h"
#include "master/input/sheets/titles.h"

// In the order in which they count. Each before FIGURE_MTBF is enough by itself.
typedef enum {
  FIGURE_NAMED, // by --fail-from
  FIGURE_FAIL,
  FIGURE_UNAVAILABILITY,
  FIGURE_AVAILABILITY,
  FIGURE_MTBF,
  FIGURE_MTTR,
  FIGURE_COUNT
} Figure;

// Whether a column or an attribute with this title gives the figure. `fail_from` may be NULL.
bool gives_figure(const char *title, Figure figure, const char *fail_from, UnitName *unit);

// How to read the values under a title: `--fail-from avail_2024` still names an availability.
Figure figure_as_read(const char *title, Figure figure);

// Whether the title says that its numbers are neither shares nor percentages, as "loss (ppm)" does.
bool has_other_scale(const char *title);

// Refuses such a title for --fail-from.
bool check_named_figure(const char *title, Error *error);

// Whether the title suggests such a figure, as `packet_loss` does.
bool resembles_figure(const char *title);

// Gives the probability of failure, or for MTBF and MTTR the time.
bool read_figure(Rationals *table, Figure figure, const char *text, const UnitName *title_unit,
                 Quantity *value, Error *error);

// The share of the time that is spent in repair.
bool fail_from_times(Rationals *table, Quantity mtbf, Quantity mttr, Rational *fail, Error *error);
