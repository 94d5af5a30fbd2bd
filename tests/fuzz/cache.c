// What the cluster keeps on disk: cache entries, the diagrams in them, and job logs.
#include "master/cluster/cache_entry.h"
#include "master/cluster/job_log.h"
#include "tests/fuzz/fuzz.h"
#include "tests/fuzz/tables.h"

static void try_diagram(const Bytes *payload) {
  Tables tables = tables_new();
  Error error = {0};
  Fdd root;
  if (judged(decode_diagrams(payload, tables.diagrams, &tables.fields, &root, 1, &error), &error)) {
    Encoder *encoder = encoder_new();
    Bytes again = {0};
    Fdd reread;
    encode_diagrams(encoder, tables.diagrams, &tables.fields, &root, 1, &again);
    require(decode_diagrams(&again, tables.diagrams, &tables.fields, &reread, 1, &error) && reread == root,
            "an encoded diagram decodes as itself");
    RELEASE(again);
    encoder_free(encoder);
  }
  tables_release(&tables);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  Bytes bytes = copy_input(data, size);
  CacheKey key;
  Bytes payload;
  // No mutation gets past the checksum, so the bare input stands in for a payload.
  try_diagram(decode_cache_entry(bytes.items, size, &key, &payload) ? &payload : &bytes);
  PUSH(bytes, 0);
  JobLog log = {0};
  Error error = {0};
  judged(parse_job_log("input", (char *)bytes.items, &log, &error), &error);
  RELEASE(log);
  RELEASE(bytes);
  return 0;
}
