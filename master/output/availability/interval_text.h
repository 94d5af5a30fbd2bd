// An interval of unavailability, as operators read it. Where one figure stands for a narrow interval, it is
// that of the worse end; a wide one is shown as two figures.
#pragma once

#include "common/availability/answer.h"

// Returned by value, like a Numeral.
typedef struct {
  char text[112];
} Phrase;

// "2.503e-06 to 2.505e-06", rounded outward; or one number if the ends meet.
Phrase interval_text(Interval interval);

Phrase availability_text(Interval unavailability); // "99.999749%"
Phrase nines_text(Interval unavailability);        // "5.6"
Phrase downtime_text(Interval unavailability);     // in a year: "1.32 min"

// The service level that allows this unavailability: "99.99%".
Phrase level_text(const Rationals *rationals, Rational allowed);
