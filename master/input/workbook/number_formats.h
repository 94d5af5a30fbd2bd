// What a cell's number format says of its value. A workbook stores 25% as 0.25, and a date as a count of
// days.
#pragma once

#include "master/input/workbook/package.h"

typedef enum {
  SHOWN_PLAIN,
  SHOWN_PERCENT,
  SHOWN_WITH_PERCENT_SIGN, // the sign is only text, so 25 is shown as 25%
  SHOWN_DATE,
  SHOWN_TIME_OF_DAY,
  SHOWN_DURATION,
} Shown;

// Gives a Shown for each style that a cell may name.
bool read_styles(Package *package, const char *part, Bytes *styles);

enum { NUMBER_TEXT_SIZE = 64 };

// A stored number as a sheet's cell: "0.256", "25.6%", "2025-03-03 08:00" or "12 h". The result is `stored`
// or `text`.
const char *spell_number(const char *stored, Shown shown, bool counts_from_1904, char text[NUMBER_TEXT_SIZE]);
