// A damaged message is refused with a reason, or is still well formed. It never brings a rank down.
#include "common/jobs/notice.h"
#include "common/netkat/wire/diagram_table.h"
#include "proto/cluster.pb-c.h"
#include "tests/common/netkat/wire/samples.h"
#include "tests/support/random.h"
#include "tests/unit.h"

static bool accepts_both(const Bytes *input, const Bytes *batch) {
  Sample worker;
  Error error = {0};
  bool accepted = receive_batch(input, batch, &worker, &error);
  assert_int_equal(accepted, !error.message);
  if (accepted)
    compile_sample(&worker);
  error_clear(&error);
  sample_free(worker);
  return accepted;
}

static bool accepts_input(const Bytes *bytes, const Sample *master) {
  Bytes batch = sample_batch(master);
  bool accepted = accepts_both(bytes, &batch);
  RELEASE(batch);
  return accepted;
}

static bool accepts_batch(const Bytes *bytes, const Sample *master) {
  Bytes input = sample_input(master);
  bool accepted = accepts_both(&input, bytes);
  RELEASE(input);
  return accepted;
}

static bool accepts_reply(const Bytes *bytes, size_t asked, const Sample *master) {
  Fdd results[SAMPLE_JOBS];
  Error error = {0};
  bool accepted = receive_reply(bytes, asked, master, results, &error);
  assert_int_equal(error.status, accepted ? STATUS_OK : STATUS_RUN_FAILED);
  error_clear(&error);
  return accepted;
}

TEST(every_truncation_is_refused) {
  for (Seeds seeds = seeds_to_try(6); seeds.first < seeds.end; seeds.first++) {
    Sample master = sample_new(seeds.first);
    Bytes batch = sample_batch(&master);
    Bytes reply = sample_reply(&master);
    assert_true(accepts_batch(&batch, &master) && accepts_reply(&reply, SAMPLE_JOBS, &master));
    Bytes input = sample_input(&master);
    while (input.count--)
      assert_false(accepts_input(&input, &master));
    RELEASE(input);
    while (batch.count--)
      assert_false(accepts_batch(&batch, &master));
    while (reply.count--)
      assert_false(accepts_reply(&reply, SAMPLE_JOBS, &master));
    RELEASE(batch);
    RELEASE(reply);
    sample_free(master);
  }
}

TEST(flipped_bits_are_survived) {
  size_t refused = 0;
  for (Seeds seeds = seeds_to_try(40); seeds.first < seeds.end; seeds.first++) {
    Sample master = sample_new(seeds.first);
    Random random = {seeds.first};
    for (int round = 0; round < 300; round++) {
      Bytes bytes = (round % 3 == 0 ? sample_input : round % 3 == 1 ? sample_batch : sample_reply)(&master);
      bytes.items[random_below(&random, (uint32_t)bytes.count)] ^= 1U << random_below(&random, 8);
      refused += !(round % 3 == 0   ? accepts_input(&bytes, &master)
                   : round % 3 == 1 ? accepts_batch(&bytes, &master)
                                    : accepts_reply(&bytes, SAMPLE_JOBS, &master));
      RELEASE(bytes);
    }
    sample_free(master);
  }
  assert_true(refused > 0);
}

TEST(another_version_and_surplus_answers_are_refused) {
  Sample master = sample_new(1);
  Bytes batch = sample_batch(&master);
  Bytes reply = sample_reply(&master);
  assert_false(accepts_reply(&reply, SAMPLE_JOBS - 1, &master));
  batch.items[1] = reply.items[1] = WIRE_VERSION + 1;
  assert_false(accepts_batch(&batch, &master));
  assert_false(accepts_reply(&reply, SAMPLE_JOBS, &master));
  RELEASE(batch);
  RELEASE(reply);
  sample_free(master);
}

TEST(a_notice_from_another_release_is_a_fault) {
  Pnk__Notice message = PNK__NOTICE__INIT;
  message.version = WIRE_VERSION;
  message.release = "99.0";
  message.host = "node7";
  Bytes bytes = {0};
  pack_message(&message.base, &bytes);
  Arena arena = {0};
  Notice notice;
  Error error = {0};
  assert_true(decode_notice(&bytes, &arena, &notice, &error));
  assert_non_null(strstr(notice.fault, "it runs pnk 99.0"));
  RELEASE(bytes);
  arena_release(&arena);
}

static void assert_weight_flaw(uint64_t above, uint64_t below, Scrutiny scrutiny, const char *flaw) {
  Pnk__Weights message = PNK__WEIGHTS__INIT;
  uint32_t lengths[] = {above != 0, below != 0};
  uint64_t limbs[] = {above, below};
  message.lengths = lengths;
  message.n_lengths = 2;
  message.limbs = limbs + !above;
  message.n_limbs = lengths[0] + lengths[1];
  Rationals *rationals = rationals_new();
  Arena arena = {0};
  Error error = {0};
  Weights *weights = weights_new(rationals, EXACT_WEIGHTS);
  assert_null(read_any_weights(&message, weights, scrutiny, &arena, &error));
  assert_non_null(strstr(error.message, flaw));
  error_clear(&error);
  arena_release(&arena);
  weights_free(weights);
  rationals_free(rationals);
}

TEST(impossible_weights_are_refused) {
  assert_weight_flaw(1, 0, TRUST_ARITHMETIC, "denominator 0");
  assert_weight_flaw(9, 2, TRUST_ARITHMETIC, "above 1");
  assert_weight_flaw(3, 3, TRUST_ARITHMETIC, "lowest terms");
  assert_weight_flaw(0, 3, TRUST_ARITHMETIC, "lowest terms");
  assert_weight_flaw(2, 6, CHECK_ARITHMETIC, "lowest terms");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_truncation_is_refused),
      cmocka_unit_test(flipped_bits_are_survived),
      cmocka_unit_test(another_version_and_surplus_answers_are_refused),
      cmocka_unit_test(a_notice_from_another_release_is_a_fault),
      cmocka_unit_test(impossible_weights_are_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
