// All destinations of --exits. The topology gets only those that traffic goes to, when a flag or a demand
// names them, and one class for all whose routes differ in nothing that a router would choose by.
#pragma once

#include "master/input/listed_exits.h"

struct ExitBook {
  ExitTable table;
  Handles list_classes; // by list of routes: its class, or NO_HANDLE until it is asked for
  Interner classes;     // each is an array of ExitRoute; its note is its first target
  Interner named;       // the names that have a target of their own, which is the note
  uint64_t lengths;     // a bit for each that some prefix has; 0 until an address is looked up
  bool keeps_names;     // else all destinations of a class are one target, with the name of the first
};

void exit_book_free(ExitBook *book);

// Its own entry in the table, or that of the longest prefix that holds it, unless the routers' database has a
// longer one. NO_HANDLE if there is none, or if a switch has that name.
uint32_t find_external_entry(NetworkInput *network, const char *name);

// For a name and its entry.
uint32_t add_external_target(NetworkInput *network, const char *name, uint32_t entry);

// The first target of its class.
uint32_t first_of_class(const NetworkInput *network, uint32_t target);

// Counts those of all destinations.
size_t count_classes(NetworkInput *network);
