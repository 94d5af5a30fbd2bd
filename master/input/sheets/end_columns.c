#include "master/input/sheets/end_columns.h"

#include "master/input/sheets/end_titles.h"
#include "master/input/sheets/header.h"

#include <string.h>

// A title as it is typed comes before one that differs in case or spacing.
unsigned rank_end_title(const char *title, char *const *named, int side) {
  if (!named || !named[side])
    return end_rank(title, side);
  UnitName unit;
  const char *wanted = named[side];
  return strcmp(title, wanted) == 0 ? 1 : 2 * is_title_with_unit(title, wanted, strlen(wanted), &unit);
}

EndColumn find_end(const Sheet *sheet, char *const *named, int side) {
  EndColumn best = {NO_COLUMN, NO_COLUMN, 0};
  for (size_t column = 0; column < sheet_width(sheet); column++) {
    unsigned rank = rank_end_title(sheet_heading(sheet, column), named, side);
    if (rank && (!best.rank || rank < best.rank))
      best = (EndColumn){column, NO_COLUMN, rank};
    else if (rank && rank == best.rank && best.rival == NO_COLUMN)
      best.rival = column;
  }
  return best;
}

bool has_ends(Sheet *sheet, void *named) {
  EndColumn target = find_end(sheet, named, 1);
  EndColumn source = target.rank ? find_end(sheet, named, 0) : target;
  // `switch,switch2` and `router,host1` may well be a link.
  bool is_bare = source.rank >= BARE_NOUN_RANK;
  return source.rank && source.column != target.column &&
         (!is_bare || !could_name_node(sheet_heading(sheet, target.column)));
}

static bool need_ends(Sheet *sheet, char *const *named) {
  for (int side = 0; side < 2; side++) {
    EndColumn end = find_end(sheet, named, side);
    if (end.rival != NO_COLUMN)
      return sheet_refuse_twins(sheet, end.column, end.rival);
    if (!end.rank)
      return sheet_refuse(sheet, "spaces separate the cells, so a title cannot hold one; use commas");
    PUSH(sheet->needed, (uint32_t)end.column);
    sheet_use_column(sheet, end.column, CELLS_TEXT, side ? "target" : "source");
  }
  return true;
}

bool adopt_ends(Sheet *sheet, char *const *named) {
  adopt_header(sheet);
  return need_ends(sheet, named) && (!retry_with_blanks(sheet) || need_ends(sheet, named));
}
