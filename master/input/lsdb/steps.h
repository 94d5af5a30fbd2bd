// The steps from a capture to a database, in their order. Each returns false if the capture has failed.
#pragma once

#include "master/input/lsdb/capture.h"

// Marks the instances that are read, and warns of the others.
bool choose_instances(Capture *capture, const Intake *intake);

static inline bool is_in_read_instance(const Capture *capture, const Lsa *lsa) {
  return capture->instances.items[lsa->instance].is_read;
}

// Gives each router of IS-IS one name, in LSP IDs and as a neighbour: its system ID if that is known, and
// otherwise its whole hostname. The note of that name becomes the router's hostname, if it has one.
bool resolve_names(Capture *capture);

// A router's hostname, or if that is unknown its system ID.
static inline const char *shown_name(const Capture *capture, uint32_t name) {
  uint32_t hostname = *interned_note(&capture->names, name);
  return name_text(capture, hostname == NO_HANDLE ? name : hostname);
}

// Marks the LSAs that are current, and counts them and the others.
bool keep_newest(Capture *capture, Lsdb *lsdb);

bool build_ospf(Capture *capture, Lsdb *lsdb);
bool build_isis(Capture *capture, Lsdb *lsdb);
