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
  FIGURE_RATE, // failures in some time, and perhaps on some length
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

// For `inspect`.
const char *figure_name(Figure figure);

// Gives the probability of failure, or for MTBF and MTTR the time. A rate is given per second, or with
// DIMENSION_DISTANCE per second and metre.
bool read_figure(Rationals *table, Figure figure, const char *title, const UnitName *title_unit,
                 const char *text, Quantity *value, Error *error);

// What says how long a thing lasts and how long its repair takes. A value is NO_RATIONAL where it has none.
typedef struct {
  Quantity mtbf, rate, mttr;
  Rational metres;
} Lifetime;

#define NO_LIFETIME ((Lifetime){{NO_RATIONAL, 0}, {NO_RATIONAL, 0}, {NO_RATIONAL, 0}, NO_RATIONAL})

// The rate of --cuts-per-1000km and the time of --mttr. Each text may be NULL.
bool read_default_lifetime(Rationals *table, const char *cuts, const char *mttr, Lifetime *defaults,
                           Error *error);

// The share of the time that is spent in repair, or NO_RATIONAL if too little is known.
bool fail_from_lifetime(Rationals *table, Lifetime own, const Lifetime *defaults, Rational *fail,
                        Error *error);

// Whether a probability of failure is so high that the file more likely gives the chance of working.
bool looks_inverted(const Rationals *table, Rational fail, const char *title);
