#include "tests/master/input/exits/cases.h"

#include "master/input/network/network.h"
#include "tests/support/folder.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

static void *scratch;
static char *home;

void enter_scratch(void) {
  home = getcwd(NULL, 0);
  assert_int_equal(enter_folder(&scratch), 0);
}

void leave_scratch(void) {
  assert_int_equal(remove_folder(&scratch), 0);
  assert_int_equal(chdir(home), 0);
  free(home);
}

void write_file(const char *path, const char *text) {
  FILE *file = fopen(path, "w");
  assert_non_null(file);
  fputs(text, file);
  assert_int_equal(fclose(file), 0);
}

NetworkInput *small_network(void) {
  static const char text[] = "graph { \"10.0.0.1\" [label=a]; \"10.0.0.1\" -- b -- c -- d -- b; out -- b }";
  Bytes content = {(uint8_t *)copy_string(text), strlen(text), sizeof text};
  return network_from_content("net.dot", &content,
                              &(NetworkOptions){.without = {"out", (char *[]){"out"}, 1}}, &(Error){0});
}

static const char *label_of(const NetworkInput *network, SwitchIndex at) {
  return network->topology->switches.items[at].label;
}

static void print_routes(FILE *out, const ExitTable *table, const NetworkInput *network) {
  Interner neighbors = {0};
  for (uint32_t i = 0; i < interner_count(&table->destinations); i++) {
    uint32_t list = *interned_note(&table->destinations, i);
    const ListedRoute *routes = interned_bytes(&table->route_lists, list);
    fprintf(out, "%s:", (const char *)interned_bytes(&table->destinations, i));
    for (size_t j = 0; j < interned_size(&table->route_lists, list) / sizeof *routes; j++) {
      const ListedRoute *route = &routes[j];
      fprintf(out, "%s %s@%s %u %u %c %u %c", j ? "," : "", table->exits.items[route->exit].name,
              label_of(network, route->at), route->local_pref, route->as_path_length, "ie?"[route->origin],
              route -> med, (char)('A' + intern(&neighbors, &route->neighbor_as, sizeof route->neighbor_as)));
    }
    fputc('\n', out);
  }
  interner_release(&neighbors);
}

static void print_figures(FILE *out, const ListedExit *exit, const Rationals *table) {
  if (exit->fail == NO_RATIONAL && exit->capacity.value == NO_RATIONAL && !exit->srlg)
    return;
  fprintf(out, "exit %s (%s:%u)", exit->name, exit->file, exit->line);
  if (exit->fail != NO_RATIONAL)
    fprintf(out, " fail %Lg", fraction_to_float(rational_value(table, exit->fail)));
  if (exit->capacity.value != NO_RATIONAL)
    fprintf(out, " capacity %Lg%s", fraction_to_float(rational_value(table, exit->capacity.value)),
            exit->capacity.dimension ? " bit/s" : "");
  if (exit->srlg)
    fprintf(out, " srlg %s", exit->srlg);
  fputc('\n', out);
}

static void finish_outcome(FILE *out, NetworkInput *network, Error *error) {
  if (error->message)
    fprintf(out, "error: %s", error->message);
  else
    FOR_EACH (warning, network->warnings)
      fprintf(out, "warning: %s\n", *warning);
  fclose(out);
  error_clear(error);
  network_input_free(network);
}

char *outcome_of_paths(NetworkInput *network, const char *const *paths, size_t count, const char *fail_from) {
  char *outcome;
  size_t size;
  FILE *out = open_memstream(&outcome, &size);
  ExitTable table = {0};
  Error error = {0};
  if (read_exit_table(paths, count, fail_from, network, &table, &error)) {
    print_routes(out, &table, network);
    FOR_EACH (exit, table.exits)
      print_figures(out, exit, network->rationals);
  }
  exit_table_release(&table);
  finish_outcome(out, network, &error);
  return outcome;
}

char *outcome_of_exits(NetworkInput *network, const char *const *texts, const char *fail_from) {
  static const char *const PATHS[] = {"1", "2", "3", "4"};
  enter_scratch();
  size_t count = 0;
  for (; count < LENGTH(PATHS) && texts[count]; count++)
    write_file(PATHS[count], texts[count]);
  char *outcome = outcome_of_paths(network, PATHS, count, fail_from);
  leave_scratch();
  return outcome;
}

char *outcome_of_sessions(NetworkInput *network, const char *text) {
  char *outcome;
  size_t size;
  FILE *out = open_memstream(&outcome, &size);
  Handles sessions = {0};
  Error error = {0};
  enter_scratch();
  write_file("1", text);
  read_sessions("1", network, &sessions, &error);
  leave_scratch();
  for (size_t i = 0; i < sessions.count; i += 2)
    fprintf(out, "%s>%s ", label_of(network, sessions.items[i]), label_of(network, sessions.items[i + 1]));
  RELEASE(sessions);
  finish_outcome(out, network, &error);
  return outcome;
}

void check_whole(char *outcome, const char *expected) {
  assert_string_equal(outcome, expected);
  free(outcome);
}

void check_part(char *outcome, const char *part) {
  if (!strstr(outcome, part))
    fail_msg("'%s' lacks '%s'", outcome, part);
  free(outcome);
}
