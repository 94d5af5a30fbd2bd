#include "master/output/availability/interval_text.h"

#include "master/output/report/number_text.h"

#include <math.h>
#include <string.h>

// An interval this narrow, relatively, gets one figure: nobody plans by the difference.
#define ONE_FIGURE 0.02
// Keeps 1/1000, which no float is, from being rounded outward to 0.001001.
#define SLACK 1e-12L
#define SECONDS_IN_A_YEAR (365.0L * 24 * 3600)

enum { FIGURE_DIGITS = 3, LEAST_DIGITS = 3, MOST_DIGITS = 6, MOST_DECIMALS = 15 };

static long double last_place(long double value, int digits) {
  return powl(10, floorl(log10l(value * (1 + SLACK))) + 1 - digits);
}

static long double round_up(long double value, int digits) {
  return value > 0 ? ceill(value * (1 - SLACK) / last_place(value, digits)) * last_place(value, digits) : 0;
}

static long double round_down(long double value, int digits) {
  return value > 0 ? floorl(value * (1 + SLACK) / last_place(value, digits)) * last_place(value, digits) : 0;
}

static Phrase phrase_between(const char *first, const char *second) {
  Phrase phrase;
  if (strcmp(first, second) == 0)
    snprintf(phrase.text, sizeof phrase.text, "%s", first);
  else
    snprintf(phrase.text, sizeof phrase.text, "%s to %s", first, second);
  return phrase;
}

Phrase interval_text(Interval interval) {
  Numeral lower, upper;
  long double width = interval.upper - interval.lower;
  if (width <= SLACK * interval.upper) {
    Arena arena = {0};
    lower = upper = number_for_people(keep_float(&arena, interval.upper));
    arena_release(&arena);
  } else {
    // The digits that the ends share, and about one more.
    int digits = (int)fminl(fmaxl(log10l(interval.upper / width) + 1, LEAST_DIGITS), MOST_DIGITS);
    snprintf(lower.text, sizeof lower.text, "%.*Lg", digits, round_down(interval.lower, digits));
    snprintf(upper.text, sizeof upper.text, "%.*Lg", digits, round_up(interval.upper, digits));
  }
  return phrase_between(lower.text, upper.text);
}

static Numeral percent_figure(long double unavailability) {
  Numeral figure = {"100%"};
  if (unavailability == 0)
    return figure;
  int decimals = (int)lroundl(-log10l(100 * last_place(unavailability, FIGURE_DIGITS)));
  if (decimals > MOST_DECIMALS)
    return (Numeral){">99.9999999999999%"};
  int length = snprintf(figure.text, sizeof figure.text, "%.*Lf", decimals > 0 ? decimals : 1,
                        fmaxl(100 - 100 * unavailability, 0));
  while (figure.text[length - 1] == '0')
    length--;
  length -= figure.text[length - 1] == '.';
  snprintf(figure.text + length, sizeof figure.text - (size_t)length, "%%");
  return figure;
}

static Numeral nines_figure(long double unavailability) {
  Numeral figure = {"all"};
  if (unavailability > 0)
    snprintf(figure.text, sizeof figure.text, "%.1Lf",
             fabsl(floorl(10 * (SLACK - log10l(unavailability))) / 10));
  return figure;
}

static Numeral downtime_figure(long double unavailability) {
  static const struct {
    const char *name;
    long double seconds;
  } units[] = {{"days", 86400}, {"h", 3600}, {"min", 60}, {"s", 1}, {"ms", 1e-3L}};
  long double seconds = unavailability * SECONDS_IN_A_YEAR;
  size_t unit = 0;
  while (unit + 1 < LENGTH(units) && seconds < units[unit].seconds)
    unit++;
  Numeral figure = {"0"};
  if (seconds > 0)
    snprintf(figure.text, sizeof figure.text, "%.3Lg %s", seconds / units[unit].seconds, units[unit].name);
  return figure;
}

static long double better_end(Interval interval) {
  return interval.upper <= (1 + ONE_FIGURE) * interval.lower ? interval.upper : interval.lower;
}

Phrase availability_text(Interval unavailability) {
  Numeral worse = percent_figure(round_up(unavailability.upper, FIGURE_DIGITS));
  long double better = better_end(unavailability);
  return phrase_between(worse.text, better == unavailability.upper
                                        ? worse.text
                                        : percent_figure(round_down(better, FIGURE_DIGITS)).text);
}

Phrase nines_text(Interval unavailability) {
  Numeral worse = nines_figure(unavailability.upper);
  if (unavailability.lower > 0 || unavailability.upper == 0)
    return phrase_between(worse.text, nines_figure(better_end(unavailability)).text);
  Phrase phrase;
  snprintf(phrase.text, sizeof phrase.text, "%s or more", worse.text);
  return phrase;
}

Phrase downtime_text(Interval unavailability) {
  return phrase_between(downtime_figure(better_end(unavailability)).text,
                        downtime_figure(unavailability.upper).text);
}

Phrase level_text(const Rationals *rationals, Rational allowed) {
  Phrase phrase;
  snprintf(phrase.text, sizeof phrase.text, "%.17Lg%%",
           100 - 100 * interval_exactly(rationals, allowed).lower);
  return phrase;
}
