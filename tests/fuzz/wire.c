// Every message between ranks, and saved diagrams. Each decoder is given every input.
#include "common/formula/polynomial_system.h"
#include "common/jobs/batch.h"
#include "common/jobs/notice.h"
#include "common/jobs/reply.h"
#include "common/netkat/analysis/program_wire.h"
#include "common/netkat/compile/arm_wire.h"
#include "common/netkat/wire/saved.h"
#include "common/wire/packing.h"
#include "proto/pnk.pb-c.h"
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/tables.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

static void try_batch(const Bytes *bytes, Arena *arena) {
  Error error = {0};
  Batch batch;
  judged(decode_batch(bytes, arena, &batch, &error), &error);
  Programs *programs = programs_new();
  Compiler *compiler = decode_compiler_settings(bytes, programs, &error);
  if (judged(compiler, &error))
    compiler_free(compiler);
  programs_free(programs);
  Tables tables = tables_new();
  judged(decode_arms(bytes, SEED_JOBS, tables.programs, arena, &error), &error);
  tables_release(&tables);
}

static void try_replies(const Bytes *bytes, Arena *arena) {
  Tables tables = tables_new();
  Error error = {0};
  Reply reply;
  Fdd results[SEED_JOBS];
  judged(decode_reply(bytes, &(JobRange){0, SEED_JOBS}, 1, arena, &reply, &error), &error);
  judged(decode_diagrams(bytes, tables.diagrams, NULL, results, SEED_JOBS, &error), &error);
  tables_release(&tables);
}

static void try_sweeps_and_formulas(const Bytes *bytes) {
  Error error = {0};
  DecodedProgramQuestion decoded = {0};
  judged(decode_program_question(bytes, &decoded, &error), &error);
  decoded_program_question_release(&decoded);
  for (int query = ASKS_OUTPUTS; query <= ASKS_CHECKS; query++) {
    ProgramAnswer answer = {0};
    judged(decode_program_answers(&(ProgramQuestion){.query = query}, bytes, &answer, 1, &error), &error);
    program_answer_release(&answer);
  }
  PolynomialSystem system = {0};
  judged(decode_polynomial_system(bytes, &system, &error), &error);
  polynomial_system_release(&system);
}

static void try_saved_diagram(const Bytes *bytes) {
  Programs *programs = programs_new();
  Error error = {0};
  SavedDiagram saved = {0};
  judged(load_diagram("input", bytes, programs->fields, programs->rationals, &saved, &error), &error);
  saved_diagram_release(&saved);
  programs_free(programs);
}

// No mutation gets past the checksum, so the input also becomes the content of a sound file.
static void try_sealed(const Bytes *content) {
  Tables tables = tables_new();
  Bytes sealed = {0};
  save_diagram(&(SavedDiagram){tables.diagrams, FDD_DROP, .precision = EXACT}, &sealed);
  Pnk__SavedFile *model = pnk__saved_file__unpack(NULL, sealed.count, sealed.items);
  Pnk__SavedFile file = *model;
  file.content = (ProtobufCBinaryData){content->count, content->items};
  file.checksum = XXH3_64bits(content->items, content->count);
  sealed.count = 0;
  pack_message(&file.base, &sealed);
  try_saved_diagram(&sealed);
  pnk__saved_file__free_unpacked(model, NULL);
  RELEASE(sealed);
  tables_release(&tables);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Bytes bytes = copy_input(data, size);
  Arena arena = {0};
  Error error = {0};
  Notice notice;
  judged(decode_notice(&bytes, &arena, &notice, &error), &error);
  try_batch(&bytes, &arena);
  try_replies(&bytes, &arena);
  try_sweeps_and_formulas(&bytes);
  try_saved_diagram(&bytes);
  try_sealed(&bytes);
  arena_release(&arena);
  RELEASE(bytes);
  return 0;
}
