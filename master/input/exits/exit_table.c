// Gives each file of --exits to the reader that its content calls for.
#include "master/input/exits/exit_table.h"

#include "common/base/input.h"
#include "master/input/exits/bgp_log.h"
#include "master/input/exits/exit_sheet.h"
#include "master/input/routers/folder.h"
#include "master/input/workbook/sheet_file.h"

#include <sys/stat.h>

typedef struct {
  RouteRows rows;
  BgpRoutes bgp;
  const char *fail_from;
} Reading;

// A file that was named must hold routes. One in a folder may not, and `has_routes` then says so.
static bool read_text(Reading *reading, const SheetText *text, bool is_named, bool *has_routes) {
  RouteRows *rows = &reading->rows;
  *has_routes = has_header(text, rows->network->intake.rules, has_needed_columns, (void *)&EXITS_LAYOUT);
  if (*has_routes || text->is_typed || !looks_like_log(text->text))
    return (!*has_routes && !is_named) || read_exit_sheet(text, reading->fail_from, rows);
  return read_bgp_log(text, &reading->bgp, has_routes) &&
         (*has_routes || !is_named ||
          bad_input(
              rows->error,
              "%s: no BGP table is found; save what FRR prints for `show ip bgp json`, or give a sheet with "
              "the columns destination and switch",
              text->file));
}

static bool read_file(Reading *reading, const char *path, bool is_named, bool *has_routes) {
  SheetFile file;
  SheetChoice choice = {.is_header = has_needed_columns, .context = (void *)&EXITS_LAYOUT};
  bool is_read = read_sheet_file(path, choice, reading->rows.network->intake, &file, reading->rows.error);
  SheetText text = text_of_sheet(&file);
  bool done = is_read && read_text(reading, &text, is_named, has_routes);
  sheet_file_release(&file);
  return done;
}

static bool read_files_in(Reading *reading, const char *folder) {
  Texts paths = {0};
  VECTOR(const char *) others = {0};
  bool done = list_folder(folder, &paths, reading->rows.error);
  FOR_EACH (path, paths) {
    struct stat status;
    bool has_routes = false;
    if (stat(*path, &status) != 0 || S_ISREG(status.st_mode))
      done = done && read_file(reading, *path, false, &has_routes);
    if (!has_routes)
      PUSH(others, strrchr(*path, '/') + 1);
  }
  if (done && others.count == paths.count)
    done =
        bad_input(reading->rows.error,
                  "%s: this is a directory, and none of its files is a BGP table or a list of exits", folder);
  if (done && others.count) {
    char *names = list_in_quotes(others.items, others.count);
    intake_warn(&reading->rows.network->intake, "%s: no BGP table or list of exits is found in %s", folder,
                names);
    free(names);
  }
  RELEASE(others);
  texts_release(&paths);
  return done;
}

bool read_exit_table(const char *const *paths, size_t count, const char *fail_from, NetworkInput *network,
                     ExitTable *table, Error *error) {
  Reading reading = {{table, network, .error = error}, {.rows = &reading.rows}, fail_from};
  bool done = true;
  for (size_t i = 0; done && i < count; i++)
    done = is_folder(paths[i]) ? read_files_in(&reading, paths[i])
                               : read_file(&reading, paths[i], true, &(bool){0});
  done = done && finish_bgp_routes(&reading.bgp);
  bgp_routes_release(&reading.bgp);
  if (done && !reading.rows.list.count)
    done = bad_input(error, "%s: there is no external route, or all are left out",
                     count == 1 ? name_of_input(paths[0]) : "--exits");
  if (done)
    group_rows(&reading.rows);
  route_rows_release(&reading.rows);
  return done;
}
