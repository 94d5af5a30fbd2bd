// Reads the program file that the first operand names, and the flags that speak of its programs and fields.
#pragma once

#include "common/netkat/lang/parser.h"
#include "master/commands/session.h"

typedef VECTOR(Binding) Packet;

// Zero it, and release it, on error too.
typedef struct {
  Module module;
  Bytes content;
  Packet packet;
  Field stray_field; // one that --packet gives and the file never mentions, or 0
} ProgramFile;

// The bytes only, for a command that also takes saved diagrams.
bool read_source_bytes(Session *session, ProgramFile *source);
bool parse_source(Session *session, ProgramFile *source);

static inline bool read_source(Session *session, ProgramFile *source) {
  return read_source_bytes(session, source) && parse_source(session, source);
}

// --program, or else `main`.
bool read_chosen_program(Session *session, ProgramFile *source, Program *program);

// --packet, into `packet`, by rising field. Adds the fields that are new.
bool read_packet(Session *session, ProgramFile *source);

// Returns false.
bool complain_of_missing_fields(Session *session, const ProgramFile *source, FieldSet missing);

// --ignoring.
FieldSet read_ignored_fields(Session *session, Fields *fields);

void source_release(ProgramFile *source);
