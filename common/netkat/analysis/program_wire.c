#include "common/netkat/analysis/program_wire.h"

#include "common/wire/packing.h"
#include "proto/programs.pb-c.h"

#include <string.h>

void encode_program_question(const ProgramQuestion *question, Bytes *out) {
  Arena arena = {0};
  Pnk__ProgramQuestion message = PNK__PROGRAM_QUESTION__INIT;
  message.query = question->query;
  message.path = (char *)question->path;
  message.source = (char *)question->source;
  message.first_program = (char *)question->programs[0];
  message.second_program = (char *)question->programs[1];
  message.given = (char *)question->given;
  message.symbol = (char *)question->symbol;
  message.exact = question->precision == EXACT;
  message.baseline = question->is_baseline;
  LEND(message, packet, question->packet);
  LEND(message, kept, question->kept);
  LEND(message, ignored, question->ignored);
  LEND(message, included_texts, question->files->texts);
  message.included_paths = arena_allocate(&arena, message.n_included_texts * sizeof(char *));
  for (; message.n_included_paths < message.n_included_texts; message.n_included_paths++)
    message.included_paths[message.n_included_paths] =
        (char *)interned_bytes(&question->files->paths, (uint32_t)message.n_included_paths);
  message.constants = arena_allocate(&arena, question->constants.count * sizeof(void *));
  FOR_EACH (constant, question->constants) {
    Pnk__ConstantValues *item = message.constants[message.n_constants++] =
        new_message(&arena, &pnk__constant_values__descriptor);
    item->name = constant->name;
    item->is_swept = constant->is_swept;
    LEND(*item, values, constant->values);
  }
  pack_message(&message.base, out);
  arena_release(&arena);
}

static Texts copy_texts(char *const *texts, size_t count) {
  Texts copies = {0};
  for (size_t i = 0; i < count; i++)
    PUSH(copies, copy_string(texts[i]));
  return copies;
}

bool decode_program_question(const Bytes *bytes, DecodedProgramQuestion *decoded, Error *error) {
  const Pnk__ProgramQuestion *message =
      unpack_message(&pnk__program_question__descriptor, bytes->items, bytes->count, &decoded->arena, error);
  if (!message)
    return false;
  ProgramQuestion *question = &decoded->question;
  *question = (ProgramQuestion){message->query,
                                message->path,
                                message->source,
                                &decoded->files,
                                {message->first_program, message->second_program},
                                message->given,
                                message->symbol,
                                copy_texts(message->packet, message->n_packet),
                                copy_texts(message->kept, message->n_kept),
                                copy_texts(message->ignored, message->n_ignored),
                                .precision = message->exact ? EXACT : APPROXIMATE,
                                .is_baseline = message->baseline};
  bool is_valid = message->n_included_paths == message->n_included_texts &&
                  (message->query < ASKS_RELATION ||
                   (message->query == ASKS_RELATION && message->first_program && message->second_program));
  for (size_t i = 0; is_valid && i < message->n_included_paths; i++) {
    is_valid =
        intern(&decoded->files.paths, message->included_paths[i], strlen(message->included_paths[i])) == i;
    PUSH(decoded->files.texts, copy_string(message->included_texts[i]));
  }
  for (size_t i = 0; i < message->n_constants; i++) {
    const Pnk__ConstantValues *constant = message->constants[i];
    PUSH(question->constants,
         {copy_string(constant->name), copy_texts(constant->values, constant->n_values), constant->is_swept});
    is_valid &= constant->n_values > 0;
  }
  return is_valid || malformed(error, "a question about a program is malformed");
}

void decoded_program_question_release(DecodedProgramQuestion *decoded) {
  program_question_release(&decoded->question);
  included_files_release(&decoded->files);
  arena_release(&decoded->arena);
}

typedef struct {
  Arena arena;
  NumberPacker numbers;
  VECTOR(uint64_t) packets;
} Encoding;

static void pack_packet(Encoding *encoding, Bindings packet) {
  PUSH(encoding->packets, packet.count);
  FOR_EACH (binding, packet) {
    PUSH(encoding->packets, binding->field);
    PUSH(encoding->packets, binding->value);
  }
}

static Pnk__DecidedCheck *encode_check(Encoding *encoding, const Fields *fields, const DecidedCheck *check) {
  Pnk__DecidedCheck *message = new_message(&encoding->arena, &pnk__decided_check__descriptor);
  message->line = check->claim.line;
  message->claim = check->claim.relation;
  message->left = check->claim.left_text ? check->claim.left_text : "";
  message->right = check->claim.right_text ? check->claim.right_text : "";
  message->relation = check->verdict.relation;
  message->witness_count = (uint32_t)check->verdict.witness_count;
  Handles ignored = {0};
  FOR_EACH_FIELD (field, fields, check->claim.ignored)
    PUSH(ignored, field);
  KEEP(*message, ignored, ignored, &encoding->arena);
  for (size_t i = 0; i < check->verdict.witness_count; i++) {
    const Difference *witness = &check->verdict.witnesses[i];
    pack_packet(encoding, witness->input);
    pack_packet(encoding, witness->output);
    pack_number(&encoding->numbers, witness->left);
    pack_number(&encoding->numbers, witness->right);
  }
  return message;
}

void encode_program_answer(const ProgramAnswer *answer, Bytes *out) {
  const Distribution *distribution = &answer->distribution;
  Encoding encoding = {0};
  Pnk__ProgramAnswer message = PNK__PROGRAM_ANSWER__INIT;
  message.fields = arena_allocate(&encoding.arena, fields_count(answer->fields) * sizeof(char *));
  for (Field field = FIRST_USER_FIELD; field < fields_count(answer->fields); field++)
    message.fields[message.n_fields++] = (char *)field_name(answer->fields, field);
  LEND(message, warnings, answer->warnings);
  message.output_count = distribution->outputs.count;
  message.has_cost = distribution->has_cost;
  FOR_EACH (output, distribution->outputs) {
    pack_packet(&encoding, output->packet);
    pack_number(&encoding.numbers, output->probability);
  }
  pack_number(&encoding.numbers, distribution->drop);
  pack_number(&encoding.numbers, distribution->cost);
  pack_number(&encoding.numbers, distribution->given);
  pack_function(&encoding.numbers, &answer->drop);
  message.checks = arena_allocate(&encoding.arena, answer->checks.count * sizeof(void *));
  FOR_EACH (check, answer->checks)
    message.checks[message.n_checks++] = encode_check(&encoding, answer->fields, check);
  KEEP(message, packets, encoding.packets, &encoding.arena);
  message.numbers = finish_numbers(&encoding.numbers, &encoding.arena);
  PACK_LIST_ITEM(Pnk__ProgramAnswers, PNK__PROGRAM_ANSWERS__INIT, items, &message, out);
  arena_release(&encoding.arena);
}

typedef struct {
  const Pnk__ProgramAnswer *message;
  ProgramAnswer *answer;
  Precision precision;
  NumberUnpacker numbers; // its flaw stands for any
  size_t used_words;
} Decoding;

static Number next_number(Decoding *decoding) {
  return unpack_number(&decoding->numbers, decoding->precision, &decoding->answer->arena);
}

static Bindings next_packet(Decoding *decoding) {
  size_t total = decoding->message->n_packets, first = decoding->used_words;
  const uint64_t *words = decoding->message->packets;
  if (!claim(&decoding->used_words, 1, total) || words[first] > MOST_FIELDS ||
      !claim(&decoding->used_words, 2 * words[first], total)) {
    decoding->numbers.is_flawed = true;
    return (Bindings){0};
  }
  Binding *bindings = arena_allocate(&decoding->answer->arena, words[first] * sizeof *bindings);
  for (size_t i = 0; i < words[first]; i++) {
    bindings[i] = (Binding){(Field)words[first + 1 + 2 * i], words[first + 2 + 2 * i]};
    decoding->numbers.is_flawed |= bindings[i].field >= fields_count(decoding->answer->fields);
  }
  return (Bindings){bindings, words[first]};
}

static bool decode_check(Decoding *decoding, const Pnk__DecidedCheck *message) {
  ProgramAnswer *answer = decoding->answer;
  if (message->claim > CHECK_BELOW || message->relation > RELATION_INCOMPARABLE ||
      message->witness_count > 2 ||
      !are_below(message->ignored, message->n_ignored, fields_count(answer->fields)))
    return false;
  DecidedCheck check = {
      {.relation = message->claim,
       .line = message->line,
       .left_text = arena_copy_text(&answer->arena, message->left, strlen(message->left)),
       .right_text = arena_copy_text(&answer->arena, message->right, strlen(message->right))},
      {message->relation, .witness_count = message->witness_count}};
  for (size_t i = 0; i < message->n_ignored; i++)
    check.claim.ignored =
        set_union(answer->fields, check.claim.ignored, set_of(answer->fields, message->ignored[i]));
  for (Difference *witness = check.verdict.witnesses;
       witness < check.verdict.witnesses + message->witness_count; witness++) {
    witness->input = next_packet(decoding);
    witness->output = next_packet(decoding);
    witness->left = next_number(decoding);
    witness->right = next_number(decoding);
  }
  PUSH(answer->checks, check);
  return true;
}

static bool decode_answer(const ProgramQuestion *question, const Pnk__ProgramAnswer *message,
                          ProgramAnswer *answer) {
  Decoding decoding = {message, answer, question->precision, .numbers = {.message = message->numbers}};
  Distribution *distribution = &answer->distribution;
  answer->fields = fields_new();
  answer->warnings = copy_texts(message->warnings, message->n_warnings);
  bool is_valid = question->query != ASKS_RELATION || message->n_checks == 1;
  for (size_t i = 0; is_valid && i < message->n_fields; i++)
    is_valid =
        field_named(answer->fields, message->fields[i], strlen(message->fields[i])) == FIRST_USER_FIELD + i;
  while (distribution->outputs.count < message->output_count && !decoding.numbers.is_flawed) {
    Bindings packet = next_packet(&decoding);
    PUSH(distribution->outputs, {packet, next_number(&decoding)});
  }
  distribution->has_cost = message->has_cost;
  distribution->is_conditional = question->given;
  distribution->drop = next_number(&decoding);
  distribution->cost = next_number(&decoding);
  distribution->given = next_number(&decoding);
  unpack_function(&decoding.numbers, &answer->drop);
  for (size_t i = 0; is_valid && i < message->n_checks; i++)
    is_valid = decode_check(&decoding, message->checks[i]);
  return is_valid && has_unpacked_all(&decoding.numbers) &&
         is_present(&answer->drop) == (question->symbol != NULL);
}

bool decode_program_answers(const ProgramQuestion *question, const Bytes *bytes, ProgramAnswer *answers,
                            size_t count, Error *error) {
  Arena arena = {0};
  const Pnk__ProgramAnswers *message =
      unpack_message(&pnk__program_answers__descriptor, bytes->items, bytes->count, &arena, error);
  bool is_valid = message && message->n_items == count;
  for (size_t i = 0; is_valid && i < count; i++)
    is_valid = decode_answer(question, message->items[i], &answers[i]);
  for (size_t i = 0; !is_valid && i < count; i++)
    program_answer_release(&answers[i]);
  arena_release(&arena);
  return is_valid || malformed(error, "an answer about a program is malformed");
}
