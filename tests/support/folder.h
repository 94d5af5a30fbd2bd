// Runs a cmocka test inside an empty folder of its own, which is removed afterwards.
#pragma once

#include "common/base/memory.h"

#include <dirent.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define TEST_IN_FOLDER(test) cmocka_unit_test_setup_teardown(test, enter_folder, remove_folder)

static inline int enter_folder(void **state) {
  char *path = copy_string(P_tmpdir "/pnk-test-XXXXXX");
  *state = path;
  return mkdtemp(path) ? chdir(path) : -1;
}

static inline int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
  (void)status, (void)kind, (void)place;
  return remove(path);
}

static inline int remove_folder(void **state) {
  int outcome = chdir("/") == 0 ? nftw(*state, remove_entry, 8, FTW_DEPTH | FTW_PHYS) : -1;
  free(*state);
  return outcome;
}

static inline int count_files(const char *path) {
  DIR *folder = opendir(path);
  if (!folder)
    return 0;
  int count = -2; // "." and ".."
  while (readdir(folder))
    count++;
  closedir(folder);
  return count;
}
