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

long double compared_capacity(const LoadQuestion *question, LinkIndex member) {
  Rational capacity = capacity_of_link(question, member);
  if (capacity != NO_RATIONAL)
    return fraction_to_float(rational_value(question->topology->rationals, capacity));
  return question->capacities.count || !is_reported_link(question, member) ? INFINITY : 1;
}

bool follows_scheme_alone(const LoadQuestion *question, RouteDetail detail) {
  const Topology *topology = question->topology;
  const Demands *demands = &question->demands;
  for (size_t first = 0; (topology->igp || topology->bgp) && first < demands->count;
       first = end_of_target(demands, first)) {
    const uint32_t *target = &demands->items[first].target;
    if (protocol_toward(topology, question->scheme->protocol, switches_of_target(topology, target),
                        prefix_of_target(topology, *target), detail) != question->scheme->protocol)
      return false;
  }
  return true;
}
