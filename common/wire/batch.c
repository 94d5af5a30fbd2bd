#include "common/wire/batch.h"

#include "common/wire/encoder_internal.h"

static Pnk__Batch message_of(BatchHeader header) {
  Pnk__Batch message = PNK__BATCH__INIT;
  message.version = WIRE_VERSION;
  message.first = header.first;
  message.count = header.count;
  message.max_memory = header.max_memory;
  return message;
}

void encode_job_batch(Encoder *encoder, BatchHeader header, JobTables tables, const Job *jobs, Bytes *out) {
  Arena arena = {0};
  Pnk__Jobs list = PNK__JOBS__INIT;
  list.n_programs = list.n_live_counts = header.count;
  list.programs = arena_allocate(&arena, header.count * sizeof *list.programs);
  list.live_counts = arena_allocate(&arena, header.count * sizeof *list.live_counts);
  Handles live = {0};
  for (size_t i = 0; i < header.count; i++) {
    list.programs[i] = write_program(&encoder->programs, tables.programs, jobs[i].program);
    size_t before = live.count;
    FOR_EACH_FIELD (field, tables.programs->fields, jobs[i].live)
      PUSH(live, field);
    list.live_counts[i] = (uint32_t)(live.count - before);
  }
  LEND(list, live_fields, live);
  Pnk__FieldOrder order = write_field_order(tables.diagrams, &arena);
  list.order = &order;
  list.exact = tables.precision == EXACT;
  list.table = finish_programs(&encoder->programs, tables.programs);
  Pnk__Batch message = message_of(header);
  message.jobs = &list;
  pack_message(&message.base, out);
  RELEASE(live);
  arena_release(&arena);
}

void encode_task_batch(BatchHeader header, const Bytes *description, Bytes *out) {
  Pnk__Batch message = message_of(header);
  message.has_sweep = description != NULL;
  if (description)
    message.sweep = (ProtobufCBinaryData){description->count, description->items};
  pack_message(&message.base, out);
}

bool decode_batch(const Bytes *bytes, Arena *arena, Batch *batch, Error *error) {
  const Pnk__Batch *message =
      unpack_message(&pnk__batch__descriptor, bytes->items, bytes->count, arena, error);
  if (!message || !check_wire_version(message->version, error))
    return false;
  if (message->count == 0 || message->count > LARGEST_BATCH || message->first > INT64_MAX)
    return malformed(error, "the batch's start or size is out of range");
  *batch = (Batch){.header = {message->first, message->count, message->max_memory},
                   .jobs = message->jobs,
                   .starts_sweep = message->has_sweep,
                   .description = message->sweep.data,
                   .description_size = message->sweep.len};
  if (!message->jobs)
    return true;
  batch->precision = message->jobs->exact ? EXACT : APPROXIMATE;
  return read_field_order(message->jobs->order, &batch->order, error);
}

static bool read_live(const Pnk__Jobs *list, size_t count, size_t *used, Programs *programs, Job *job) {
  size_t start = *used;
  if (!claim(used, count, list->n_live_fields))
    return false;
  Fields *fields = programs->fields;
  for (size_t i = start; i < *used; i++) {
    if (list->live_fields[i] >= fields_count(fields))
      return false;
    job->live = set_union(fields, job->live, set_of(fields, list->live_fields[i]));
  }
  job->live = set_intersection(fields, job->live, program_facts(programs, job->program).writes);
  return true;
}

Job *decode_jobs(const Batch *batch, Programs *programs, Arena *arena, Error *error) {
  const Pnk__Jobs *list = batch->jobs;
  size_t count = batch->header.count;
  if (list->n_programs != count || list->n_live_counts != count)
    return malformed(error, "the batch does not have as many jobs as it says"), NULL;
  const Program *nodes = read_programs(list->table, programs, arena, error);
  if (!nodes)
    return NULL;
  Job *jobs = arena_allocate(arena, count * sizeof *jobs);
  size_t used = 0;
  for (size_t i = 0; i < count; i++) {
    if (list->programs[i] >= list->table->n_kinds)
      return malformed(error, "a job's program is not in the table"), NULL;
    jobs[i] = (Job){nodes[list->programs[i]], NO_FIELDS};
    if (!read_live(list, list->live_counts[i], &used, programs, &jobs[i]))
      return malformed(error, "a job's live fields are missing or unknown"), NULL;
  }
  return jobs;
}
