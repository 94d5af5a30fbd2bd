// The arms of a `case` as Work.
#include "master/cluster/cluster_internal.h"

typedef struct {
  Work work;
  Cluster *cluster;
  Compiler *compiler;
  const Job *jobs;
  Fdd *results;
} Jobs;

static bool compile_here(Work *work, size_t job, Error *error) {
  Jobs *self = (Jobs *)work;
  return compile_job(self->compiler, self->jobs[job], &self->results[job], error);
}

static void encode_jobs(Work *work, BatchHeader header, bool is_workers_first, Bytes *out) {
  (void)is_workers_first;
  Jobs *self = (Jobs *)work;
  JobTables tables = {compiler_programs(self->compiler), work->diagrams, compiler_precision(self->compiler)};
  encode_job_batch(self->cluster->encoder, header, tables, self->jobs + header.first, out);
}

static void accept_diagram(Work *work, size_t job, const Reply *reply, size_t position) {
  ((Jobs *)work)->results[job] = reply->results[position];
}

static CacheKey key_of_job(Work *work, size_t job) {
  Jobs *self = (Jobs *)work;
  return job_key(&self->cluster->keys, self->jobs[job]);
}

static void store_diagram(Work *work, size_t job, Bytes *out) {
  Jobs *self = (Jobs *)work;
  const Numbering *fields = job_fields(&self->cluster->keys, self->jobs[job]);
  encode_diagram(self->cluster->encoder, work->diagrams, fields, self->results[job], out);
}

static bool restore_diagram(Work *work, size_t job, const Bytes *bytes) {
  Jobs *self = (Jobs *)work;
  const Numbering *fields = job_fields(&self->cluster->keys, self->jobs[job]);
  Error ignored = {0};
  bool decoded = decode_diagram(bytes, work->diagrams, fields, &self->results[job], &ignored);
  error_clear(&ignored);
  return decoded;
}

bool cluster_run_jobs(void *cluster, Compiler *compiler, const Job *jobs, size_t count, Fdd *results,
                      Error *error) {
  Jobs self = {.work = {.noun = "job",
                        .count = count,
                        .diagrams = compiler_diagrams(compiler),
                        .perform = compile_here,
                        .encode_batch = encode_jobs,
                        .accept = accept_diagram,
                        .key = key_of_job,
                        .encode_result = store_diagram,
                        .decode_result = restore_diagram},
               .cluster = cluster,
               .compiler = compiler,
               .jobs = jobs};
  self.results = results;
  job_keys_use(&self.cluster->keys, compiler);
  return run_work(cluster, &self.work, error);
}
