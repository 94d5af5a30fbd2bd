// Who is told to pass an input to whom, on a channel that only takes notes.
#include "common/jobs/relay.h"
#include "master/cluster/broadcast.h"
#include "tests/unit.h"

enum { MOST_RANKS = 200, LARGE_INPUT = 1 << 20 };

typedef struct {
  Channel channel;
  Arena arena;
  Relay orders[MOST_RANKS];
  Handles served; // by the master itself
} Notes;

static void note_message(Channel *channel, Message message) {
  Notes *notes = (Notes *)channel;
  if (message.kind == MESSAGE_INPUT) {
    PUSH(notes->served, message.peer);
    return;
  }
  assert_int_equal(message.kind, MESSAGE_RELAY);
  assert_int_equal(notes->served.count, 0); // a rank must have its order before the input
  assert_true(decode_relay(&message.bytes, &notes->arena, &notes->orders[message.peer], &(Error){0}));
  RELEASE(message.bytes);
}

static bool never_flush(Channel *channel, uint32_t peer, double seconds) {
  (void)channel, (void)peer, (void)seconds;
  fail();
  return false;
}

// To the ranks from 2 on.
static void broadcast(Notes *notes, uint32_t count, size_t bytes) {
  Handles ranks = {0};
  for (uint32_t i = 0; i < count; i++)
    PUSH(ranks, 2 + i);
  broadcast_input(&notes->channel, (Bytes){.count = bytes}, &ranks);
  RELEASE(ranks);
}

// Notes at which step each rank gets the input.
static void pass_on(const Notes *notes, uint32_t source, uint32_t rank, uint32_t step, uint32_t *steps) {
  Relay order = notes->orders[rank];
  assert_int_equal(order.source, source);
  assert_int_equal(steps[rank], 0);
  assert_int_equal(order.depth, step - 1);
  steps[rank] = step;
  for (uint32_t i = 0; i < order.count; i++)
    pass_on(notes, rank, order.targets[i], step + 1 + i, steps);
}

TEST(those_that_have_a_large_input_double_at_each_step) {
  for (uint32_t count = 3; count + 2 <= MOST_RANKS; count++) {
    Notes notes = {.channel = {.send = note_message, .flush = never_flush}};
    uint32_t steps[MOST_RANKS] = {0};
    broadcast(&notes, count, LARGE_INPUT);
    assert_int_equal(notes.served.count, 1);
    FOR_EACH (rank, notes.served)
      pass_on(&notes, 0, *rank, 1, steps);
    for (uint32_t rank = 2; rank < count + 2; rank++)
      assert_true(steps[rank] && 1U << steps[rank] < 4 * count);
    RELEASE(notes.served);
    arena_release(&notes.arena);
  }
}

static void assert_sent_directly(Channel channel, size_t bytes) {
  Notes notes = {.channel = channel};
  broadcast(&notes, 95, bytes);
  assert_int_equal(notes.served.count, 95);
  assert_int_equal(notes.arena.total, 0);
  RELEASE(notes.served);
}

TEST(a_small_input_is_sent_directly) {
  assert_sent_directly((Channel){.send = note_message, .flush = never_flush}, 1000);
}

TEST(so_is_any_where_workers_cannot_reach_each_other) {
  assert_sent_directly((Channel){.send = note_message}, LARGE_INPUT);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(those_that_have_a_large_input_double_at_each_step),
                                     cmocka_unit_test(a_small_input_is_sent_directly),
                                     cmocka_unit_test(so_is_any_where_workers_cannot_reach_each_other)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
