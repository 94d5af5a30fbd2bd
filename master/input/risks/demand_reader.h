// What the two layouts of a demand sheet share. Each function that fails sets the sheet's error.
#pragma once

#include "master/input/network_input.h"
#include "master/input/risks/demand_sheet.h"
#include "master/input/sheets/sheet.h"

// Stands for a switch that --without names.
#define LEFT_OUT (NO_SWITCH - 1)

typedef struct {
  Sheet sheet;
  NetworkInput *network;
  Periods *periods;
  Demands *demands; // of the current row's period
  Units units;
  size_t units_line;  // of the first volume; 0 if the capacities settled the units
  size_t unit_column; // of a list; may be NO_COLUMN
  size_t left_out_count;
  Interner anycasts;     // each is its switches
  CustomerRow *customer; // what the current row says of its customer; NULL if the sheet says nothing of them
} DemandReader;

// Gives the switch that has this name, or LEFT_OUT.
bool find_demand_end(DemandReader *reader, const char *name, SwitchIndex *end);

// The same, or for `Bern|Basel` an anycast, or a prefix, which it adds to the topology.
bool find_demand_target(DemandReader *reader, const char *name, uint32_t *target);

// With the volume in this column of the current row, which is 1 for NO_COLUMN.
bool add_demand(DemandReader *reader, SwitchIndex source, uint32_t target, size_t column, bool is_both_ways);

// HeaderTests, whose context is the reader.
bool is_list_header(Sheet *sheet, void *context);
bool is_matrix_header(Sheet *sheet, void *context);

// If a row would head a matrix but for the case of its letters, sets an error that says so and returns true.
bool refuse_matrix_in_other_case(DemandReader *reader);

// The header is the current row.
void read_demand_list(DemandReader *reader);
void read_demand_matrix(DemandReader *reader);
