// A program file, and the flags that speak of its programs and its fields. All of it is text until a rank
// reads it, since each value of a constant gives other programs.
#pragma once

#include "common/netkat/fdd/action.h"
#include "common/netkat/lang/parser.h"

typedef VECTOR(Binding) InputPacket;

// Zero it, and release it, on error too.
typedef struct {
  const char *path; // for messages
  Module module;
  InputPacket packet;
  Field stray_field; // one that --packet gives and the file never mentions, or 0
} ProgramFile;

// --program, or `main` if that is NULL.
bool read_chosen_program(ProgramFile *file, const char *text, Program *program, Error *error);

// --given, or NO_PROGRAM if that is NULL.
bool read_condition(ProgramFile *file, const char *text, Program *predicate, Error *error);

// The items of --packet, into `packet`, by rising field. Adds the fields that are new.
bool read_packet(ProgramFile *file, const Texts *items, Error *error);

static inline Bindings packet_of(const ProgramFile *file) {
  return (Bindings){file->packet.items, file->packet.count};
}

// NO_FIELD if no program mentions it. `hint` then gets words to end a message with, for the caller to free.
Field find_mentioned_field(const ProgramFile *file, const char *name, char **hint);

// --by. With no name, it is every field.
bool read_kept_fields(const ProgramFile *file, const Texts *names, FieldSet *kept, Error *error);

// Returns false.
bool complain_of_missing_fields(const ProgramFile *file, FieldSet missing, Error *error);

void program_file_release(ProgramFile *file);
