#include "common/load/sampling/traffic.h"

#include <math.h>

VolumeShares shares_of(const LoadQuestion *question) {
  const Rationals *table = question->topology->rationals;
  size_t number_count = rationals_count(table);
  VolumeShares shares = {question, 0, allocate_zeroed(number_count, sizeof(double)), 1};
  long double *volumes = allocate_zeroed(number_count, sizeof *volumes);
  for (size_t period = 0, count = count_periods(question); period < count; period++) {
    long double total = 0;
    for (size_t demand = 0; demand < question->demands.count; demand++) {
      Rational volume = volume_in_period(question, demand, period);
      if (volumes[volume] == 0)
        volumes[volume] = fraction_to_float(rational_value(table, volume));
      total += volumes[volume];
    }
    shares.total = fmaxl(shares.total, total);
  }
  for (size_t number = 0; number < number_count; number++)
    if (volumes[number] > 0)
      shares.least = fmin(shares.least, shares.by_handle[number] = (double)(volumes[number] / shares.total));
  free(volumes);
  return shares;
}
