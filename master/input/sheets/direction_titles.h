// Titles that give a value for one direction of a link: `reverse_metric`, "Upstream capacity (Mbit/s)",
// "Capacity A-Z".
#pragma once

#include "master/input/sheets/titles.h"

typedef enum { FOR_BOTH_WAYS, FOR_FORWARD, FOR_REVERSE } TitleDirection;

typedef struct {
  TitleDirection direction;
  char *rest; // the title without the words for the direction; the caller frees it
} DirectedTitle;

DirectedTitle split_direction(const char *title);

// "km A-Z" has the unit km.
UnitName unit_of_directed_title(const char *title);
