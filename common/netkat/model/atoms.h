// The fields of a model, and its tests and assignments. A large model asks for the same few again and again.
#pragma once

#include "common/netkat/lang/program.h"
#include "common/network/topology.h"

#include <string.h>

// Link flags follow these.
enum { SWITCH_FIELD = FIRST_USER_FIELD, PORT_FIELD, SEEN_FIELD, DETOUR_FIELD };

// Before any other field is named.
static inline void name_model_fields(Fields *fields) {
  static const char *const names[] = {"sw", "pt", "seen", "detour"};
  for (size_t i = 0; i < LENGTH(names); i++)
    field_named(fields, names[i], strlen(names[i]));
}

static inline Value switch_number(SwitchIndex index) { return (Value)index + 1; }

// Set `programs`, and zero the rest.
typedef struct {
  Programs *programs;
  Program port_tests[HIGHEST_DEGREE + 1], port_assignments[HIGHEST_DEGREE + 1]; // DROP until made
} Atoms;

static inline Program port_is(Atoms *atoms, uint32_t port) {
  Program unkept = DROP;
  Program *kept = port <= HIGHEST_DEGREE ? &atoms->port_tests[port] : &unkept;
  return *kept != DROP ? *kept : (*kept = program_test(atoms->programs, PORT_FIELD, port));
}

static inline Program set_port(Atoms *atoms, uint32_t port) {
  Program unkept = DROP;
  Program *kept = port <= HIGHEST_DEGREE ? &atoms->port_assignments[port] : &unkept;
  return *kept != DROP ? *kept : (*kept = program_assign(atoms->programs, PORT_FIELD, port));
}

// A sequence of those parts that are not `skip`. Reorders the array.
static inline Program sequence_of(Programs *programs, Program *parts, size_t count) {
  size_t kept = 0;
  for (size_t i = 0; i < count; i++)
    if (parts[i] != SKIP)
      parts[kept++] = parts[i];
  return program_sequence(programs, parts, kept);
}
