#include "common/netkat/compile/arm_key.h"

#include "common/netkat/wire/field_order.h"

void arm_keys_use(ArmKeys *keys, Compiler *compiler) {
  keys->compiler = compiler;
  numbering_clear(&keys->digested);
  keys->digests.count = 0;
  keys->ordered = NO_FIELDS;
}

void arm_keys_release(ArmKeys *keys) {
  numbering_release(&keys->digested);
  numbering_release(&keys->fields);
  RELEASE(keys->digests);
  RELEASE(keys->scratch);
}

static void add_word(ArmKeys *keys, uint64_t word) { bytes_append(&keys->scratch, &word, sizeof word); }

static void add_key(ArmKeys *keys, CacheKey key) { bytes_append(&keys->scratch, &key, sizeof key); }

static void add_text(ArmKeys *keys, const char *text) {
  bytes_append(&keys->scratch, text, strlen(text) + 1);
}

static void add_integer(ArmKeys *keys, mpz_srcptr integer) {
  add_word(keys, mpz_size(integer));
  bytes_append(&keys->scratch, mpz_limbs_read(integer), mpz_size(integer) * sizeof(mp_limb_t));
}

static CacheKey finish_key(ArmKeys *keys) {
  CacheKey key = cache_key_of(keys->scratch.items, keys->scratch.count);
  keys->scratch.count = 0;
  return key;
}

// Its parts have their digests.
static ProgramDigest digest_node(ArmKeys *keys, const Programs *programs, const ProgramNode *node) {
  FieldSet mentioned = NO_FIELDS;
  add_word(keys, (uint64_t)node->kind << 32 | node->count);
  if (node->kind == PROGRAM_TEST || node->kind == PROGRAM_ASSIGN || node->kind == PROGRAM_VAR) {
    mentioned = set_of(programs->fields, node->field);
    add_word(keys, node->value);
    add_text(keys, field_name(programs->fields, node->field));
  }
  for (size_t i = 0; i < node->count; i++) {
    ProgramDigest part = keys->digests.items[number_of(&keys->digested, node->parts[i])];
    mentioned = set_union(programs->fields, mentioned, part.mentioned);
    add_key(keys, part.key);
    if (has_weights(node)) {
      mpq_srcptr weight = rational_value(programs->rationals, choice_weights(node)[i]);
      add_integer(keys, mpq_numref(weight));
      add_integer(keys, mpq_denref(weight));
    }
  }
  return (ProgramDigest){finish_key(keys), mentioned};
}

static ProgramDigest digest(ArmKeys *keys, const Programs *programs, Program program) {
  uint32_t number = number_of(&keys->digested, program);
  if (number != NO_HANDLE)
    return keys->digests.items[number];
  const ProgramNode *node = program_node(programs, program);
  for (size_t i = 0; i < node->count; i++)
    digest(keys, programs, node->parts[i]);
  PUSH(keys->digests, digest_node(keys, programs, node));
  numbering_add(&keys->digested, program);
  return LAST(keys->digests);
}

static void order_fields(ArmKeys *keys, FieldSet set) {
  const Diagrams *diagrams = compiler_diagrams(keys->compiler);
  Arena arena = {0};
  FieldOrder order = field_order_of(diagrams, set, &arena);
  add_word(keys, compiler_precision(keys->compiler));
  add_word(keys, compiler_is_baseline(keys->compiler));
  for (size_t i = 0; i < order.count; i++) {
    add_text(keys, order.names[i]);
    add_word(keys, order.levels[i]);
  }
  arena_release(&arena);
  keys->order = finish_key(keys);
  keys->ordered = set;
  numbering_clear(&keys->fields);
  FOR_EACH_FIELD (field, diagrams->fields, set)
    numbering_add(&keys->fields, field);
}

const Numbering *arm_fields(ArmKeys *keys, Job job) {
  const Programs *programs = compiler_programs(keys->compiler);
  FieldSet compilers_own = (1U << FIRST_USER_FIELD) - 1;
  FieldSet set = set_union(programs->fields, digest(keys, programs, job.program).mentioned, compilers_own);
  if (set != keys->ordered)
    order_fields(keys, set);
  return &keys->fields;
}

void encode_arm_key(ArmKeys *keys, Job job, Bytes *out) {
  const Programs *programs = compiler_programs(keys->compiler);
  const Numbering *fields = arm_fields(keys, job);
  add_key(keys, digest(keys, programs, job.program).key);
  add_key(keys, keys->order);
  FOR_EACH_FIELD (field, programs->fields, job.live)
    add_word(keys, number_of(fields, field));
  bytes_append(out, keys->scratch.items, keys->scratch.count);
  keys->scratch.count = 0;
}
