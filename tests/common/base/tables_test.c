#include "common/base/memo.h"
#include "common/base/suggestion.h"
#include "tests/unit.h"

enum { MANY = 200000 };

TEST(interned_bytes_keep_their_handle_and_their_place_as_the_table_grows) {
  Interner interner = {0};
  const void *first = interned_bytes(&interner, intern(&interner, "first", 5));
  for (uint32_t i = 1; i < MANY; i++)
    assert_int_equal(intern(&interner, &i, sizeof i), i);
  for (uint32_t i = 1; i < MANY; i++)
    assert_int_equal(interner_find(&interner, &i, sizeof i), i);
  assert_ptr_equal(interned_bytes(&interner, intern(&interner, "first", 5)), first);
  assert_string_equal(first, "first");
  assert_int_equal(interner_find(&interner, "firs", 4), NO_HANDLE);
  interner_release(&interner);
}

// Some anchors repeat, and one comes too early to be kept but is then overtaken.
static uint64_t anchor_of(uint32_t number) { return number == 7 ? MANY / 4 : number % 97 ? number / 2 : 3; }

TEST(anchors_change_no_handle) {
  Interner interner = {0};
  for (int round = 0; round < 2; round++)
    for (uint32_t i = 0; i < MANY; i++)
      assert_int_equal(intern_anchored(&interner, anchor_of(i), &i, sizeof i), i);
  interner_release(&interner);
}

TEST(a_memo_tells_all_three_parts_of_a_key_apart_and_can_forget) {
  Memo memo = {0};
  for (uint32_t i = 0; i < MANY; i++)
    memo_store(&memo, (MemoKey){i % 50, i / 50 % 50, i / 2500}, i);
  for (uint32_t i = 0; i < MANY; i++)
    assert_int_equal(memo_find(&memo, (MemoKey){i % 50, i / 50 % 50, i / 2500}), i);
  for (int round = 0; round < 3; round++) {
    memo_clear(&memo);
    assert_int_equal(memo_find(&memo, (MemoKey){0, 0, 0}), NO_HANDLE);
    memo_store(&memo, (MemoKey){0, 0, 0}, 7);
    assert_int_equal(memo_find(&memo, (MemoKey){0, 0, 0}), 7);
  }
  memo_release(&memo);
}

TEST(few_names_are_listed_and_of_many_the_nearest_is_given) {
  static const char *const names[] = {"a", "b", "c", "d", "e",      "f",     "g",
                                      "h", "i", "j", "k", "Zurich", "Munich"};
  static const size_t counts[] = {2, LENGTH(names)};
  static const char *const expected[] = {"unknown city 'zurick'; the choices are a, b",
                                         "unknown city 'zurick'; the nearest is 'Zurich'"};
  for (size_t i = 0; i < LENGTH(counts); i++) {
    Suggestion suggestion = {.wanted = "zurick"};
    for (size_t j = 0; j < counts[i]; j++)
      suggestion_offer(&suggestion, names[j]);
    Error error = {0};
    assert_false(unknown_name(&error, "city", &suggestion));
    assert_string_equal(error.message, expected[i]);
    error_clear(&error);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(interned_bytes_keep_their_handle_and_their_place_as_the_table_grows),
      cmocka_unit_test(anchors_change_no_handle),
      cmocka_unit_test(a_memo_tells_all_three_parts_of_a_key_apart_and_can_forget),
      cmocka_unit_test(few_names_are_listed_and_of_many_the_nearest_is_given),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
