#include "master/output/drawing/shades.h"

#include "common/base/vector.h"

#include <math.h>
#include <stdio.h>

LossScale loss_scale(const long double *losses, size_t count) {
  long double least = INFINITY;
  long double most = 0;
  for (size_t i = 0; i < count; i++)
    if (losses[i] > 0) {
      least = fminl(least, losses[i]);
      most = fmaxl(most, losses[i]);
    }
  if (most == 0)
    return (LossScale){0, 0};
  const long double slack = 1e-6L; // so that 0.001, rounded either way, does not add a decade
  LossScale scale = {(int)floorl(log10l(least) + slack), (int)ceill(log10l(most) - slack)};
  scale.lowest -= scale.lowest == scale.highest;
  return scale;
}

static uint32_t blend(uint32_t from, uint32_t to, long double share) {
  uint32_t colour = 0;
  for (int shift = 0; shift < 24; shift += 8)
    colour |= (uint32_t)lroundl((from >> shift & 0xFF) * (1 - share) + (to >> shift & 0xFF) * share) << shift;
  return colour;
}

// The ramp darkens steadily, so it also reads in grey and with little colour vision.
static Shade ramp(long double share) {
  static const uint32_t RAMP[] = {0xFFF6CC, 0xFDD274, 0xF79646, 0xD6452F, 0x861228};
  const size_t steps = LENGTH(RAMP) - 1;
  share = fminl(1, fmaxl(0, share));
  size_t step = share < 1 ? (size_t)(share * steps) : steps - 1;
  return (Shade){blend(RAMP[step], RAMP[step + 1], share * steps - step),
                 share > 0.68L ? 0xFFFFFF : 0x1A1A1A};
}

Shade loss_shade(LossScale scale, long double loss) {
  if (loss <= 0)
    return loss < 0 ? NO_VALUE_SHADE : LOSSLESS_SHADE;
  return ramp((log10l(loss) - scale.lowest) / (scale.highest - scale.lowest));
}

size_t loss_ticks(LossScale scale, long double ticks[MOST_TICKS]) {
  static const int WITHIN_DECADE[] = {1, 2, 5};
  int decades = scale.highest - scale.lowest;
  int stride = (decades + MOST_TICKS - 2) / (MOST_TICKS - 1);
  size_t count = 0;
  for (int exponent = scale.lowest; exponent < scale.highest; exponent += stride)
    for (size_t i = 0; i < (decades <= 2 ? LENGTH(WITHIN_DECADE) : 1); i++)
      ticks[count++] = WITHIN_DECADE[i] * powl(10, exponent);
  if (decades)
    ticks[count++] = powl(10, scale.highest);
  return count;
}

const char *spell_loss(long double loss, char text[VALUE_TEXT_SIZE]) {
  if (loss > 0.999L && loss < 1)
    snprintf(text, VALUE_TEXT_SIZE, "over 0.999");
  else
    snprintf(text, VALUE_TEXT_SIZE, "%.3Lg", loss);
  return text;
}

LinkScale link_scale(const long double *values, size_t count, bool is_utilisation, long double limit) {
  long double highest = is_utilisation ? limit : 0;
  for (size_t i = 0; !is_utilisation && i < count; i++)
    highest = fmaxl(highest, values[i]);
  return (LinkScale){highest > 0 ? highest : 1, is_utilisation};
}

Shade link_shade(LinkScale scale, long double value) {
  const long double palest = 0.2L; // a thin line of the ramp's first colour is lost on white
  if (value < 0)
    return (Shade){0xB0B0B0, 0x1A1A1A};
  return value > scale.highest ? OVERLOAD_SHADE : ramp(palest + (1 - palest) * value / scale.highest);
}

const char *spell_link_value(LinkScale scale, long double value, char text[VALUE_TEXT_SIZE]) {
  if (scale.is_utilisation)
    snprintf(text, VALUE_TEXT_SIZE, "%.*Lg%%", value < 1 ? 3 : 4, 100 * value);
  else
    snprintf(text, VALUE_TEXT_SIZE, "%.*Lg", value < 1000 ? 3 : 7, value < 1000 ? value : roundl(value));
  return text;
}
