#include "worker/workshop.h"

#include "common/base/clock.h"
#include "common/wire/packing.h"
#include "worker/footprint.h"

#include <malloc.h>
#include <string.h>

// Tables only grow, and little of what they hold helps the next job.
enum { MOST_KEPT_BYTES = 64 << 20, KEPT_SHARE_OF_LIMIT = 4 };

static void drop_compiler(Workshop *workshop) {
  if (!workshop->compiler)
    return;
  Programs *programs = compiler_programs(workshop->compiler);
  compiler_free(workshop->compiler);
  programs_free(programs);
  workshop->compiler = NULL;
  malloc_trim(0);
}

static void close_sweep(Workshop *workshop) {
  if (workshop->sweep)
    workshop->sweep_kind->close(workshop->sweep);
  workshop->sweep = NULL;
}

static bool prepare_compiler(Workshop *workshop, const Batch *batch, Error *error) {
  if (workshop->compiler && compiler_precision(workshop->compiler) == batch->precision &&
      field_order_matches(batch->order, compiler_diagrams(workshop->compiler)))
    return true;
  drop_compiler(workshop);
  workshop->resident_when_new = measure_footprint().resident;
  Programs *programs = programs_new();
  if (!field_order_adopt(batch->order, programs->fields, error)) {
    programs_free(programs);
    return false;
  }
  workshop->compiler =
      compiler_new(programs, (CompilerOptions){.precision = batch->precision, .levels = batch->order.levels});
  return true;
}

static bool prepare_jobs(Workshop *workshop, const Batch *batch, Arena *arena, Error *error) {
  if (prepare_compiler(workshop, batch, error))
    workshop->jobs = decode_jobs(batch, compiler_programs(workshop->compiler), arena, error);
  return workshop->jobs != NULL;
}

static bool prepare_sweep(Workshop *workshop, const Batch *batch, Error *error) {
  if (!batch->starts_sweep)
    return workshop->sweep || malformed(error, "its tasks belong to no sweep");
  close_sweep(workshop);
  workshop->sweep = workshop->sweep_kind->open(batch->description, batch->description_size, error);
  return workshop->sweep != NULL;
}

bool workshop_prepare(Workshop *workshop, const Batch *batch, Arena *arena, Reply *reply, Error *error) {
  size_t count = batch->header.count;
  *reply = (Reply){.seconds = arena_allocate(arena, count * sizeof(double)),
                   .results = arena_allocate(arena, count * sizeof(Fdd)),
                   .texts = arena_allocate(arena, count * sizeof(char *)),
                   .arms = arena_allocate(arena, count * sizeof(uint64_t))};
  workshop->jobs = NULL;
  return batch->jobs ? prepare_jobs(workshop, batch, arena, error) : prepare_sweep(workshop, batch, error);
}

static bool run_task(Workshop *workshop, size_t task, Arena *arena, Reply *reply) {
  reply->arms[reply->count] = 0;
  char *text = workshop->sweep_kind->run(workshop->sweep, task, &reply->arms[reply->count], &reply->failure);
  if (!text)
    return false;
  reply->texts[reply->count] = arena_copy_text(arena, text, strlen(text));
  free(text);
  return true;
}

void workshop_answer(Workshop *workshop, const Batch *batch, Arena *arena, Reply *reply) {
  size_t next = reply->count;
  double start = clock_seconds();
  if (workshop->jobs
          ? compile_job(workshop->compiler, workshop->jobs[next], &reply->results[next], &reply->failure)
          : run_task(workshop, batch->header.first + next, arena, reply))
    reply->seconds[reply->count++] = clock_seconds() - start;
  workshop->has_failed = reply->count == next;
}

const Diagrams *workshop_diagrams(const Workshop *workshop) {
  return workshop->jobs ? compiler_diagrams(workshop->compiler) : NULL;
}

void workshop_tidy(Workshop *workshop, uint64_t resident, uint64_t max_memory) {
  uint64_t share = max_memory / KEPT_SHARE_OF_LIMIT;
  uint64_t most = share && share < MOST_KEPT_BYTES ? share : MOST_KEPT_BYTES;
  if (workshop->has_failed || resident > workshop->resident_when_new + most)
    drop_compiler(workshop);
}

void workshop_release(Workshop *workshop) {
  drop_compiler(workshop);
  close_sweep(workshop);
}
