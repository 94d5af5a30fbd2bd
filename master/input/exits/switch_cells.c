#include "master/input/exits/switch_cells.h"

#include "master/input/network/network.h"

bool read_switch_cell(Sheet *sheet, size_t column, NetworkInput *network, SwitchIndex *found) {
  const char *name = sheet_name(sheet, column);
  if (!*name)
    return sheet_refuse(sheet, "the row has no %s", sheet_title(sheet, column));
  bool is_left_out = network->left_out.count && name_kind(network, name) == NAME_LEFT_OUT;
  *found = is_left_out ? LEFT_OUT : find_switch(network, name, sheet->error);
  return *found != NO_SWITCH || sheet_locate_cell(sheet, column);
}

void warn_of_left_out_rows(const Sheet *sheet, size_t count) {
  if (!count)
    return;
  record_omitted_rows(&sheet->intake, sheet->file, count, "with a switch that --without names");
  intake_warn(&sheet->intake, "%s: %zu %s left out, since --without names %s switch", sheet->file, count,
              count == 1 ? "row is" : "rows are", count == 1 ? "its" : "their");
}
