#include "common/load/sampling/histogram.h"

void histogram_add(Histogram *histogram, ShortDouble value, long double weight) {
  MemoKey key = {value, 0, 0};
  uint32_t place = memo_find(&histogram->places, key);
  if (place == NO_HANDLE) {
    place = memo_store(&histogram->places, key, (uint32_t)histogram->bars.count);
    PUSH(histogram->bars, {.value = value});
  }
  histogram->bars.items[place].weight += weight;
}

static int order_bars(const void *a, const void *b) {
  return ORDER(((const Bar *)a)->value, ((const Bar *)b)->value);
}

void histogram_sort(Histogram *histogram) {
  Bar *bars = RESERVE(histogram->bars, 1);
  qsort(bars, histogram->bars.count, sizeof *bars, order_bars);
  long double sum = 0;
  for (size_t i = histogram->bars.count; i--;)
    bars[i].at_least = sum += bars[i].weight;
}

long double weight_above(const Histogram *histogram, ShortDouble value) {
  size_t place = 0;
  BISECT(place, histogram->bars.count, histogram->bars.items[probe].value <= value);
  return place < histogram->bars.count ? histogram->bars.items[place].at_least : 0;
}

void histogram_release(Histogram *histogram) {
  RELEASE(histogram->bars);
  memo_release(&histogram->places);
}
