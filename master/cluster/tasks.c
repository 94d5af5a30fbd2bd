// The analyses of a sweep as Work.
#include "master/cluster/cluster_internal.h"

#include "common/wire/bytes.h"

#include <endian.h>

enum {
  MANY_TASKS = 16,         // gain more than splitting each would, since its model and its loop are serial
  TASKS_FOR_EACH_RANK = 4, // with fewer, the last ones leave ranks idle for long
};

typedef struct {
  Work work;
  const SweepKind *kind;
  const Bytes *description;
  CacheKey description_key;
  void *state;
  char **results;
} Tasks;

static bool run_here(Work *work, size_t task, Error *error) {
  Tasks *self = (Tasks *)work;
  self->results[task] = self->kind->run(self->state, task, &work->arms[task], error);
  return self->results[task] != NULL;
}

static void encode_tasks(Work *work, BatchHeader header, bool is_workers_first, Bytes *out) {
  encode_task_batch(header, is_workers_first ? ((Tasks *)work)->description : NULL, out);
}

static void accept_text(Work *work, size_t task, const Reply *reply, size_t position) {
  ((Tasks *)work)->results[task] = copy_string(reply->texts[position]);
  work->arms[task] = reply->arms[position];
}

static CacheKey key_of_task(Work *work, size_t task) {
  CacheKey parts[] = {cache_key_of_kind("task"), ((Tasks *)work)->description_key, {task, 0}};
  return cache_key_of(parts, sizeof parts);
}

static void store_text(Work *work, size_t task, Bytes *out) {
  const char *text = ((Tasks *)work)->results[task];
  bytes_append(out, &(uint64_t){htole64(work->arms[task])}, sizeof(uint64_t));
  bytes_append(out, text, strlen(text) + 1);
}

static bool restore_text(Work *work, size_t task, const Bytes *bytes) {
  uint64_t arms;
  if (bytes->count <= sizeof arms || LAST(*bytes) != '\0')
    return false;
  memcpy(&arms, bytes->items, sizeof arms);
  work->arms[task] = le64toh(arms);
  ((Tasks *)work)->results[task] = copy_string((const char *)bytes->items + sizeof arms);
  return true;
}

// The cache keeps a task whole, and so cannot reuse it after an edit. With one, the choice must not
// depend on the ranks either, so that a run can be resumed on others.
bool cluster_prefers_sweep(const Cluster *cluster, size_t count) {
  if (count >= MANY_TASKS || cluster->cache)
    return count >= MANY_TASKS;
  size_t ranks = cluster->may_grow && count > 1 ? usable_cores() : cluster->team.ranks;
  return count >= TASKS_FOR_EACH_RANK * ranks;
}

bool cluster_sweep(Cluster *cluster, const Bytes *description, void *state, size_t count, char **results,
                   Error *error) {
  for (size_t task = 0; task < count; task++)
    results[task] = NULL;
  Tasks self = {.work = {.noun = "task",
                         .count = count,
                         .arms = allocate_zeroed(count, sizeof(uint64_t)),
                         .perform = run_here,
                         .encode_batch = encode_tasks,
                         .accept = accept_text,
                         .key = key_of_task,
                         .encode_result = store_text,
                         .decode_result = restore_text},
                .kind = cluster->sweep_kind,
                .description = description,
                .description_key = cache_key_of(description->items, description->count),
                .state = state,
                .results = results};
  bool swept = run_work(cluster, &self.work, error);
  free(self.work.arms);
  return swept;
}
