// Reads the network and the flags of `load` into its question.
#pragma once

#include "master/commands/session.h"
#include "master/output/load/load_report.h"

#define LOAD_FAIL "1/1000" // the default of --fail

// What it has read_network() read.
unsigned extras_for_load(const Session *session);

// Fills in all but the answers. The caller releases the result, on error too, and calls finish_input().
bool read_load_question(Session *session, LoadResult *result);

// --fail, with that default; and --capacity, which is NO_RATIONAL if it is absent.
bool read_cable_fail(Session *session, Rational *fail);
bool read_default_capacity(Session *session, Rationals *table, Quantity *capacity);
