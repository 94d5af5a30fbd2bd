// The colours of a drawing. Losses span many orders of magnitude, so their scale is logarithmic; that of
// links is linear.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  uint32_t fill, ink; // as 0xRRGGBB
} Shade;

static const Shade DESTINATION_SHADE = {0x1F5FA8, 0xFFFFFF};
static const Shade LOSSLESS_SHADE = {0xCDE9DC, 0x1A1A1A};
static const Shade NO_VALUE_SHADE = {0xF2F2F2, 0x555555};
static const Shade OVERLOAD_SHADE = {0x7B1FA2, 0xFFFFFF};

// From 10^lowest to 10^highest. The two are equal where no loss is positive.
typedef struct {
  int lowest, highest;
} LossScale;

LossScale loss_scale(const long double *losses, size_t count);
Shade loss_shade(LossScale scale, long double loss);

enum { MOST_TICKS = 8, VALUE_TEXT_SIZE = 24 };

// Round losses for a legend, rising. Returns their count.
size_t loss_ticks(LossScale scale, long double ticks[MOST_TICKS]);

// To three digits; only a certain loss is shown as 1. Returns `text`.
const char *spell_loss(long double loss, char text[VALUE_TEXT_SIZE]);

// From 0 to `highest`, which for utilisations is their limit. What lies above is an overload.
typedef struct {
  long double highest;
  bool is_utilisation;
} LinkScale;

LinkScale link_scale(const long double *values, size_t count, bool is_utilisation, long double limit);
Shade link_shade(LinkScale scale, long double value);

// Returns `text`.
const char *spell_link_value(LinkScale scale, long double value, char text[VALUE_TEXT_SIZE]);
