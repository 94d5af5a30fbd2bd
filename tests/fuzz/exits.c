// A sheet of exits, a log of BGP tables or a sheet of sessions: whatever is read must keep the promises of
// exit_table.h.
#include "master/input/exits/exit_table.h"
#include "master/input/network/network.h"
#include "tests/fuzz/fuzz.h"

enum { SWITCH_COUNT = 4 };

static NetworkInput *small_network(void) {
  static const char text[] = "graph { \"10.0.0.1\" [label=a]; \"10.0.0.1\" -- b -- c -- d -- b; out -- b }";
  Bytes content = {(uint8_t *)copy_string(text), strlen(text), sizeof text};
  return network_from_content("net.dot", &content,
                              &(NetworkOptions){.without = {"out", (char *[]){"out"}, 1}}, &(Error){0});
}

static size_t count_sound_routes(const ExitTable *table, uint32_t list) {
  require(list < interner_count(&table->route_lists), "a destination has a list");
  const ListedRoute *routes = interned_bytes(&table->route_lists, list);
  size_t count = interned_size(&table->route_lists, list) / sizeof *routes;
  require(count, "a list has a route");
  for (size_t i = 0; i < count; i++) {
    require(routes[i].exit < table->exits.count && routes[i].at < SWITCH_COUNT &&
                routes[i].origin <= ORIGIN_INCOMPLETE,
            "a route has an exit, a switch and an origin");
    for (size_t j = 0; j < i; j++)
      require(memcmp(&routes[i], &routes[j], sizeof *routes) != 0, "no route repeats");
  }
  return count;
}

static void require_sound_table(const ExitTable *table, NetworkInput *network) {
  size_t row_count = 0;
  for (uint32_t i = 0; i < interner_count(&table->destinations); i++) {
    require(name_kind(network, interned_bytes(&table->destinations, i)) != NAME_SWITCH,
            "a destination is no switch");
    row_count += count_sound_routes(table, *interned_note(&table->destinations, i));
  }
  require(row_count && row_count == table->row_count, "the rows are counted");
  FOR_EACH (exit, table->exits) {
    require(*exit->name && *exit->file && exit->line, "an exit has a name and a place");
    require(exit->fail == NO_RATIONAL || is_probability(network->rationals, exit->fail),
            "`fail` is a probability");
    require(exit->capacity.value != RATIONAL_ZERO, "a capacity is above 0");
  }
}

static void require_hierarchy(Handles sessions) {
  unsigned below[SWITCH_COUNT] = {0}; // by switch: a bit for each of its clients, and for each of theirs
  for (size_t round = 0; round < SWITCH_COUNT; round++)
    for (size_t i = 0; i < sessions.count; i += 2) {
      SwitchIndex reflector = sessions.items[i], client = sessions.items[i + 1];
      require(reflector < SWITCH_COUNT && client < SWITCH_COUNT, "a session has two switches");
      below[reflector] |= 1U << client | below[client];
      require(!(below[reflector] >> reflector & 1), "no switch is its own client");
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  StoredInput input = store_input(data, size);
  const char *path = input.path;
  NetworkInput *network = small_network();
  Error error = {0};
  ExitTable table = {0};
  if (judged(read_exit_table((const char *[]){path}, 1, NULL, network, &table, &error), &error))
    require_sound_table(&table, network);
  Handles sessions = {0};
  if (judged(read_sessions(path, network, &sessions, &error), &error))
    require_hierarchy(sessions);
  RELEASE(sessions);
  exit_table_release(&table);
  network_input_free(network);
  stored_input_release(&input);
  return 0;
}
