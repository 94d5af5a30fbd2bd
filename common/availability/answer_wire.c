#include "common/availability/answer_wire.h"

#include "common/wire/weights.h"
#include "proto/questions.pb-c.h"

#include <math.h>

typedef Pnk__AvailabilityAnswer Message;

typedef struct {
  Arena arena;
  VECTOR(char *) ends;
  Handles positions;
  WeightWriter fractions;
} Writer;

static void write_end(Writer *writer, long double end) {
  char text[64];
  PUSH(writer->ends, arena_copy_text(&writer->arena, text, (size_t)snprintf(text, sizeof text, "%La", end)));
}

static void write_fraction(Writer *writer, Rational number) {
  PUSH(writer->positions, number == NO_RATIONAL ? 0 : 1 + write_weight(&writer->fractions, number));
}

static void write_interval(Writer *writer, Interval interval) {
  write_end(writer, interval.lower);
  write_end(writer, interval.upper);
  write_fraction(writer, interval.exact);
}

void encode_answer(const AvailabilityQuestion *question, const Availability *answer, Bytes *out) {
  Writer writer = {0};
  VECTOR(protobuf_c_boolean) sends = {0};
  Handles savers = {0}, cut_sizes = {0}, cut_risks = {0};
  write_interval(&writer, answer->mean);
  write_interval(&writer, answer->max);
  write_end(&writer, answer->unlisted_saving);
  FOR_EACH (source, answer->by_switch) {
    PUSH(sends, source->sends);
    write_interval(&writer, source->mean);
  }
  FOR_EACH (item, answer->savings) {
    PUSH(savers, item->risk);
    write_interval(&writer, item->saving);
  }
  FOR_EACH (cut, answer->cuts) {
    PUSH(cut_sizes, (uint32_t)cut->risks.count);
    FOR_EACH (risk, cut->risks)
      PUSH(cut_risks, *risk);
    write_fraction(&writer, cut->probability);
  }
  Message message = PNK__AVAILABILITY_ANSWER__INIT, *only = &message;
  message.stop = answer->stop;
  message.worst_source = answer->worst_source;
  message.worst_target = answer->worst_target;
  LEND(message, sends, sends);
  LEND(message, savers, savers);
  LEND(message, cut_sizes, cut_sizes);
  LEND(message, cut_risks, cut_risks);
  LEND(message, ends, writer.ends);
  LEND(message, positions, writer.positions);
  message.fractions = finish_weights(&writer.fractions, question->topology->rationals);
  // Protobuf reads two lists end to end as one list.
  Pnk__AvailabilityAnswers list = PNK__AVAILABILITY_ANSWERS__INIT;
  list.n_answers = 1;
  list.answers = &only;
  pack_message(&list.base, out);
  RELEASE(sends), RELEASE(savers), RELEASE(cut_sizes), RELEASE(cut_risks);
  RELEASE(writer.ends), RELEASE(writer.positions);
  weight_writer_release(&writer.fractions);
  arena_release(&writer.arena);
}

typedef struct {
  const Message *message;
  const Rational *fractions;
  size_t used_ends, used_positions;
  bool is_flawed; // what was read since then is not to be used
} Reader;

static long double read_end(Reader *reader) {
  char *rest = NULL;
  long double end = 0;
  if (reader->used_ends < reader->message->n_ends)
    end = strtold(reader->message->ends[reader->used_ends++], &rest);
  reader->is_flawed |= !rest || *rest || isnan(end);
  return end;
}

static Rational read_fraction(Reader *reader) {
  const Message *message = reader->message;
  size_t position =
      reader->used_positions < message->n_positions ? message->positions[reader->used_positions++] : SIZE_MAX;
  reader->is_flawed |= position > weight_count(message->fractions);
  return reader->is_flawed || !position ? NO_RATIONAL : reader->fractions[position - 1];
}

static Interval read_interval(Reader *reader) {
  Interval interval = {.lower = read_end(reader)};
  interval.upper = read_end(reader);
  interval.exact = read_fraction(reader);
  return interval;
}

static bool fits_question(const Message *message, const AvailabilityQuestion *question) {
  size_t switches = question->topology->switches.count;
  return message->stop <= STOP_INTERRUPT && message->worst_source < switches &&
         message->worst_target < question->targets.count &&
         (!message->n_sends || message->n_sends == switches) &&
         are_below(message->savers, message->n_savers, question->risks->count) &&
         are_below(message->cut_risks, message->n_cut_risks, question->risks->count);
}

static bool read_cuts(Reader *reader, Availability *answer) {
  const Message *message = reader->message;
  size_t used = 0;
  for (size_t i = 0; i < message->n_cut_sizes; i++) {
    size_t next = used;
    PUSH(answer->cuts, {.probability = read_fraction(reader)});
    if (LAST(answer->cuts).probability == NO_RATIONAL ||
        !claim(&used, message->cut_sizes[i], message->n_cut_risks))
      return false;
    while (next < used)
      PUSH(LAST(answer->cuts).risks, message->cut_risks[next++]);
  }
  return true;
}

static bool read_answer(Reader *reader, Availability *answer) {
  const Message *message = reader->message;
  answer->stop = message->stop;
  answer->worst_source = message->worst_source;
  answer->worst_target = message->worst_target;
  answer->mean = read_interval(reader);
  answer->max = read_interval(reader);
  answer->unlisted_saving = read_end(reader);
  for (size_t at = 0; at < message->n_sends; at++)
    PUSH(answer->by_switch, {message->sends[at], read_interval(reader)});
  for (size_t i = 0; i < message->n_savers; i++)
    PUSH(answer->savings, {message->savers[i], read_interval(reader)});
  return read_cuts(reader, answer) && !reader->is_flawed;
}

bool decode_answers(const Bytes *bytes, const AvailabilityQuestion *questions, size_t count,
                    Availability *answers, Error *error) {
  Arena arena = {0};
  const Pnk__AvailabilityAnswers *list =
      unpack_message(&pnk__availability_answers__descriptor, bytes->items, bytes->count, &arena, error);
  bool is_valid = list && list->n_answers == count;
  for (size_t i = 0; is_valid && i < count; i++) {
    const Message *message = list->answers[i];
    Reader reader = {message, .fractions = read_weights(message->fractions, questions[i].topology->rationals,
                                                        TRUST_ARITHMETIC, &arena, error)};
    is_valid = reader.fractions && fits_question(message, &questions[i]) && read_answer(&reader, &answers[i]);
  }
  arena_release(&arena);
  for (size_t i = 0; !is_valid && i < count; i++) {
    availability_release(&answers[i]);
    answers[i] = (Availability){0};
  }
  return is_valid || malformed(error, "answers that do not fit their questions");
}
