// Reads files of exits or sessions for a small network, and spells out all that comes of it.
#pragma once

#include "master/input/exits/exit_table.h"

// The switches are a, b, c and d, and `out` is left out. The identifier of a is 10.0.0.1.
NetworkInput *small_network(void);

// The files are called 1, 2 and so on. These free the network.
char *outcome_of_exits(NetworkInput *network, const char *const *texts, const char *fail_from);
char *outcome_of_sessions(NetworkInput *network, const char *text);

// The same for files that exist.
char *outcome_of_paths(NetworkInput *network, const char *const *paths, size_t count, const char *fail_from);

// A route is spelt as `exit@switch local_pref as_path_length origin med neighbor`, where the neighbors are
// lettered from A as they come. Exits with figures and warnings follow. An error stands alone.
#define EXITS(...) outcome_of_exits(small_network(), (const char *[]){__VA_ARGS__, NULL}, NULL)

// Both free the outcome.
void check_whole(char *outcome, const char *expected);
void check_part(char *outcome, const char *part);

void write_file(const char *path, const char *text);

// Makes an empty folder the current one, and goes back and removes it.
void enter_scratch(void);
void leave_scratch(void);
