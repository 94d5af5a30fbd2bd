// The columns of a list of demands that are about its customers: `name`, `sla` and `within`.
#pragma once

#include "master/input/network_input.h"
#include "master/input/sheets/sheet.h"

typedef struct {
  size_t name, level, within; // NO_COLUMN unless the sheet has it and the command reads it
  bool has_levels;            // whether or not they are read
  bool is_read;               // any of them
  CustomerRow row;            // the current one, without its demand
} CustomerColumns;

CustomerColumns find_customer_columns(Sheet *sheet, const NetworkInput *network);

bool read_customer(Sheet *sheet, CustomerColumns *columns, NetworkInput *network);
