// Saved diagrams: they read back, damage is always noticed, and files of earlier releases still open.
#include "common/netkat/wire/saved.h"

#include "common/base/input.h"
#include "tests/common/netkat/wire/samples.h"
#include "tests/support/random.h"
#include "tests/unit.h"

enum { VERSION_OFFSET = 11 };

typedef struct {
  Programs *tables;
  SavedDiagram saved;
  bool is_read;
  Error error;
} Loaded;

static Loaded load(const Bytes *file) {
  Loaded loaded = {.tables = programs_new()};
  loaded.is_read = load_diagram("x.fdd", file, loaded.tables->fields, loaded.tables->rationals, &loaded.saved,
                                &loaded.error);
  return loaded;
}

static void unload(Loaded loaded) {
  error_clear(&loaded.error);
  saved_diagram_release(&loaded.saved);
  programs_free(loaded.tables);
}

static Bytes save_sample(uint64_t seed) {
  Sample sample = sample_new(seed);
  Bytes file = {0};
  save_diagram(&(SavedDiagram){compiler_diagrams(sample.compiler), sample.results[0],
                               .precision = compiler_precision(sample.compiler)},
               &file);
  sample_free(sample);
  return file;
}

static void assert_refused(const Bytes *file, const char *words) {
  Loaded loaded = load(file);
  assert_false(loaded.is_read);
  assert_int_equal(loaded.error.status, STATUS_BAD_INPUT);
  assert_non_null(strstr(loaded.error.message, words));
  unload(loaded);
}

TEST(saving_what_was_loaded_gives_the_same_bytes) {
  for (Seeds seeds = seeds_to_try(300); seeds.first < seeds.end; seeds.first++) {
    Bytes file = save_sample(seeds.first);
    Loaded loaded = load(&file);
    assert_true(loaded.is_read);
    Bytes again = {0};
    save_diagram(&loaded.saved, &again);
    assert_int_equal(again.count, file.count);
    assert_memory_equal(again.items, file.items, file.count);
    unload(loaded);
    RELEASE(file);
    RELEASE(again);
  }
}

TEST(every_flipped_bit_and_every_truncation_is_noticed) {
  Bytes file = save_sample(5);
  for (size_t bit = 0; bit < 8 * file.count; bit++) {
    file.items[bit / 8] ^= 1U << bit % 8;
    assert_refused(&file, "x.fdd: ");
    file.items[bit / 8] ^= 1U << bit % 8;
  }
  while (file.count--)
    assert_refused(&file, "x.fdd: ");
  RELEASE(file);
}

TEST(a_later_format_is_told_from_damage) {
  Bytes file = save_sample(5);
  file.items[VERSION_OFFSET] = UINT8_MAX;
  assert_refused(&file, "by a newer pnk");
  RELEASE(file);
}

// Never save this file anew: it stands for those that users have kept. Its source is beside it.
TEST(a_file_of_format_1_still_opens) {
  Bytes file = {0};
  Error error = {0};
  assert_true(read_input("tests/common/netkat/wire/format-1.fdd", &file, &error));
  Loaded loaded = load(&file);
  assert_true(loaded.is_read);
  assert_int_equal(loaded.saved.precision, EXACT);
  Actions *actions = &loaded.saved.diagrams->actions;
  Field sw = field_find(loaded.tables->fields, "sw");
  const FddNode *leaf = fdd_node(
      loaded.saved.diagrams, fdd_follow(loaded.saved.diagrams, loaded.saved.root, action_of(actions, sw, 1)));
  assert_true(is_leaf(leaf) && leaf->count == 2);
  assert_int_equal(leaf_outcomes(leaf)[0].action, ACTION_DROP);
  assert_int_equal(leaf_outcomes(leaf)[0].weight, rational_fraction(loaded.tables->rationals, 1, 3));
  assert_int_equal(leaf_outcomes(leaf)[1].action, action_of(actions, sw, 2));
  unload(loaded);
  RELEASE(file);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(saving_what_was_loaded_gives_the_same_bytes),
      cmocka_unit_test(every_flipped_bit_and_every_truncation_is_noticed),
      cmocka_unit_test(a_later_format_is_told_from_damage),
      cmocka_unit_test(a_file_of_format_1_still_opens),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
