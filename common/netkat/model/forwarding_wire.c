#include "common/netkat/model/forwarding_wire.h"

#include "common/base/memo.h"
#include "common/wire/numbers.h"
#include "common/wire/packing.h"
#include "proto/model.pb-c.h"

enum { FIRST_LISTED_NUMBER = RATIONAL_ONE + 1 };

static bool unfold_words(Forwarding *forwarding, const uint32_t *words, size_t count, NumberMap map) {
  forwarding->key.count = 0;
  APPEND_ITEMS(forwarding->key, words, count);
  return unfold_key(forwarding, map);
}

static void unfold_listed(const ForwardingList *list, uint32_t key, NumberMap map, Forwarding *forwarding) {
  unfold_words(forwarding, interned_bytes(&list->keys, key),
               interned_size(&list->keys, key) / sizeof(uint32_t), map);
}

static Rational keep_number(void *context, Rational number) {
  (void)context;
  return number;
}

void listed_forwarding(const ForwardingList *list, size_t index, Forwarding *forwarding) {
  unfold_listed(list, list->of_switch.items[index], (NumberMap){keep_number, NULL}, forwarding);
}

void forwarding_list_release(ForwardingList *list) {
  interner_release(&list->keys);
  RELEASE(list->of_switch);
}

typedef struct {
  const Rationals *table;
  Memo positions;
  NumberPacker packer;
} NumberWriter;

static Rational write_number(void *context, Rational number) {
  NumberWriter *writer = context;
  MemoKey key = {number, 0, 0};
  uint32_t position = number < FIRST_LISTED_NUMBER ? number : memo_find(&writer->positions, key);
  if (position != NO_HANDLE)
    return position;
  pack_rational(&writer->packer, writer->table, number);
  return memo_store(&writer->positions, key, FIRST_LISTED_NUMBER + (uint32_t)writer->positions.count);
}

void encode_forwardings(const ForwardingList *list, const Rationals *numbers, Bytes *out) {
  NumberWriter writer = {.table = numbers};
  Forwarding forwarding = {0};
  Handles sizes = {0}, words = {0};
  for (uint32_t key = 0; key < interner_count(&list->keys); key++) {
    unfold_listed(list, key, (NumberMap){write_number, &writer}, &forwarding);
    PUSH(sizes, (uint32_t)forwarding.key.count);
    APPEND(words, forwarding.key);
  }
  Arena arena = {0};
  Pnk__Forwardings message = PNK__FORWARDINGS__INIT;
  message.numbers = finish_numbers(&writer.packer, &arena);
  LEND(message, key_sizes, sizes);
  LEND(message, key_words, words);
  LEND(message, of_switch, list->of_switch);
  pack_message(&message.base, out);
  arena_release(&arena);
  RELEASE(sizes);
  RELEASE(words);
  forwarding_release(&forwarding);
  memo_release(&writer.positions);
}

static Rational read_number(void *context, Rational position) {
  const Handles *handles = context;
  return position < handles->count ? handles->items[position] : NO_RATIONAL;
}

static bool has_probabilities(const Forwarding *forwarding, const Rationals *numbers) {
  FOR_EACH (fail, forwarding->fails)
    if (!is_probability(numbers, *fail))
      return false;
  return true;
}

static bool read_keys(const Pnk__Forwardings *message, Rationals *numbers, Interner *keys) {
  Handles handles = {0};
  PUSH(handles, RATIONAL_ZERO);
  PUSH(handles, RATIONAL_ONE);
  NumberUnpacker unpacker = {.message = message->numbers};
  while (has_more_numbers(&unpacker))
    PUSH(handles, unpack_rational(&unpacker, numbers));
  Forwarding forwarding = {0};
  bool is_valid = has_unpacked_all(&unpacker);
  size_t used = 0;
  for (size_t key = 0; is_valid && key < message->n_key_sizes; key++) {
    size_t start = used;
    is_valid = message->key_words && claim(&used, message->key_sizes[key], message->n_key_words) &&
               unfold_words(&forwarding, message->key_words + start, used - start,
                            (NumberMap){read_number, &handles}) &&
               has_probabilities(&forwarding, numbers) &&
               intern(keys, forwarding.key.items, forwarding.key.count * sizeof(uint32_t)) == key;
  }
  forwarding_release(&forwarding);
  RELEASE(handles);
  return is_valid && used == message->n_key_words;
}

bool decode_forwardings(const Bytes *bytes, size_t count, Rationals *numbers, ForwardingList *list,
                        Error *error) {
  Arena arena = {0};
  const Pnk__Forwardings *message =
      unpack_message(&pnk__forwardings__descriptor, bytes->items, bytes->count, &arena, error);
  bool is_valid = message && ((message->n_of_switch == count &&
                               are_below(message->of_switch, count, message->n_key_sizes) &&
                               read_keys(message, numbers, &list->keys)) ||
                              malformed(error, "the forwardings do not fit their switches"));
  if (is_valid)
    APPEND_ITEMS(list->of_switch, message->of_switch, count);
  arena_release(&arena);
  return is_valid;
}
