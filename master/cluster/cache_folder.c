#include "master/cluster/cache_folder.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

int make_folders(const char *folder) {
  char *path = copy_string(folder);
  for (char *slash = path; *slash && (slash = strchr(slash + 1, '/'));) {
    *slash = '\0';
    mkdir(path, ACCESSPERMS);
    *slash = '/';
  }
  free(path);
  return mkdir(folder, ACCESSPERMS) == 0 || errno == EEXIST ? 0 : errno;
}

bool means_full_disk(int cause) { return cause == ENOSPC || cause == EDQUOT; }

bool list_cache_files(const char *folder, CacheFiles *files) {
  DIR *listing = opendir(folder);
  if (!listing)
    return false;
  for (const struct dirent *entry; (entry = readdir(listing));) {
    const char *suffix = strrchr(entry->d_name, '.');
    struct stat status;
    if (suffix && strcmp(suffix, CACHE_SUFFIX) == 0 &&
        fstatat(dirfd(listing), entry->d_name, &status, 0) == 0 && S_ISREG(status.st_mode))
      PUSH(*files, (CacheFile){format_string("%s/%s", folder, entry->d_name), (uint64_t)status.st_size,
                               status.st_mtim});
  }
  closedir(listing);
  return true;
}

void cache_files_release(CacheFiles *files) {
  FOR_EACH (file, *files)
    free(file->path);
  RELEASE(*files);
}

static int compare_last_use(const void *a, const void *b) {
  struct timespec first = ((const CacheFile *)a)->last_use;
  struct timespec second = ((const CacheFile *)b)->last_use;
  return first.tv_sec != second.tv_sec ? ORDER(first.tv_sec, second.tv_sec)
                                       : ORDER(first.tv_nsec, second.tv_nsec);
}

void evict_cache_files(const char *folder, uint64_t most_bytes) {
  CacheFiles files = {0};
  if (!list_cache_files(folder, &files) || !files.count)
    return;
  uint64_t total = 0;
  FOR_EACH (file, files)
    total += file->size;
  qsort(files.items, files.count, sizeof *files.items, compare_last_use);
  FOR_EACH (file, files)
    if (total > most_bytes && (unlink(file->path) == 0 || errno == ENOENT)) // another run may be evicting too
      total -= file->size;
  cache_files_release(&files);
}
