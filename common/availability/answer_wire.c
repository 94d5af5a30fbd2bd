#include "common/availability/answer_wire.h"

#include "common/wire/packing.h"
#include "proto/questions.pb-c.h"

typedef Pnk__AvailabilityAnswer Message;

void pack_interval(NumberPacker *packer, const Rationals *table, Interval interval) {
  pack_float(packer, interval.lower);
  pack_float(packer, interval.upper);
  pack_rational(packer, table, interval.exact);
}

void encode_answer(const Availability *answer, Bytes *out) {
  NumberPacker packer = {0};
  VECTOR(protobuf_c_boolean) sends = {0};
  Handles savers = {0}, cut_sizes = {0}, cut_risks = {0};
  pack_interval(&packer, answer->rationals, answer->mean);
  pack_interval(&packer, answer->rationals, answer->max);
  pack_float(&packer, answer->unlisted_saving);
  FOR_EACH (source, answer->by_switch) {
    PUSH(sends, source->sends);
    pack_interval(&packer, answer->rationals, source->mean);
  }
  FOR_EACH (item, answer->savings) {
    PUSH(savers, item->risk);
    pack_interval(&packer, answer->rationals, item->saving);
  }
  FOR_EACH (cut, answer->cuts) {
    PUSH(cut_sizes, (uint32_t)cut->risks.count);
    APPEND(cut_risks, cut->risks);
    pack_rational(&packer, answer->rationals, cut->probability);
  }
  FOR_EACH (pair, answer->by_pair)
    pack_interval(&packer, answer->rationals, *pair);
  Arena arena = {0};
  Message message = PNK__AVAILABILITY_ANSWER__INIT;
  message.stop = answer->stop;
  message.has_verdict = answer->has_verdict;
  message.verdict = answer->verdict;
  message.worst_source = answer->worst_source;
  message.worst_target = answer->worst_target;
  KEEP(message, sends, sends, &arena);
  KEEP(message, savers, savers, &arena);
  KEEP(message, cut_sizes, cut_sizes, &arena);
  KEEP(message, cut_risks, cut_risks, &arena);
  message.numbers = finish_numbers(&packer, &arena);
  PACK_LIST_ITEM(Pnk__AvailabilityAnswers, PNK__AVAILABILITY_ANSWERS__INIT, answers, &message, out);
  arena_release(&arena);
}

Interval unpack_interval(NumberUnpacker *numbers, Rationals *table) {
  Interval interval = {.lower = unpack_float(numbers)};
  interval.upper = unpack_float(numbers);
  interval.exact = unpack_rational(numbers, table);
  return interval;
}

static bool fits_question(const Message *message, const AvailabilityQuestion *question) {
  size_t switches = question->topology->switches.count;
  return message->stop <= STOP_INTERRUPT && message->verdict <= REQUIREMENT_OPEN &&
         message->worst_source < switches && message->worst_target < question->targets.count &&
         (!message->n_sends || message->n_sends == switches) &&
         are_below(message->savers, message->n_savers, question->risks->count) &&
         are_below(message->cut_risks, message->n_cut_risks, question->risks->count);
}

static bool read_cuts(const Message *message, NumberUnpacker *numbers, Availability *answer) {
  size_t used = 0;
  for (size_t i = 0; i < message->n_cut_sizes; i++) {
    size_t first = used;
    PUSH(answer->cuts, {.probability = unpack_rational(numbers, answer->rationals)});
    if (LAST(answer->cuts).probability == NO_RATIONAL ||
        !claim(&used, message->cut_sizes[i], message->n_cut_risks))
      return false;
    APPEND_ITEMS(LAST(answer->cuts).risks, message->cut_risks + first, message->cut_sizes[i]);
  }
  return true;
}

static bool read_answer(const Message *message, const AvailabilityQuestion *question, Availability *answer) {
  NumberUnpacker numbers = {.message = message->numbers};
  answer->stop = message->stop;
  answer->has_verdict = message->has_verdict;
  answer->verdict = message->verdict;
  answer->worst_source = message->worst_source;
  answer->worst_target = message->worst_target;
  answer->mean = unpack_interval(&numbers, answer->rationals);
  answer->max = unpack_interval(&numbers, answer->rationals);
  answer->unlisted_saving = unpack_float(&numbers);
  for (size_t at = 0; at < message->n_sends; at++)
    PUSH(answer->by_switch, {message->sends[at], unpack_interval(&numbers, answer->rationals)});
  for (size_t i = 0; i < message->n_savers; i++)
    PUSH(answer->savings, {message->savers[i], unpack_interval(&numbers, answer->rationals)});
  bool has_cuts = read_cuts(message, &numbers, answer);
  for (uint64_t left = question->lists_pairs ? count_pairs(question) : 0; left; left--)
    PUSH(answer->by_pair, unpack_interval(&numbers, answer->rationals));
  return has_cuts && has_unpacked_all(&numbers);
}

bool decode_answers(const Bytes *bytes, const AvailabilityQuestion *questions, size_t count,
                    Availability *answers, Error *error) {
  Arena arena = {0};
  const Pnk__AvailabilityAnswers *list =
      unpack_message(&pnk__availability_answers__descriptor, bytes->items, bytes->count, &arena, error);
  bool is_valid = list && list->n_answers == count;
  for (size_t i = 0; is_valid && i < count; i++) {
    answers[i].rationals = rationals_extend(questions[i].topology->rationals);
    is_valid = fits_question(list->answers[i], &questions[i]) &&
               read_answer(list->answers[i], &questions[i], &answers[i]);
  }
  arena_release(&arena);
  for (size_t i = 0; !is_valid && i < count; i++) {
    availability_release(&answers[i]);
    answers[i] = (Availability){0};
  }
  return is_valid || malformed(error, "answers that do not fit their questions");
}
