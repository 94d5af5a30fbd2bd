#include "master/input/routers/folder.h"

#include "common/base/input.h"
#include "master/input/lsdb/lsdb.h"

#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>

bool is_folder(const char *path) {
  struct stat status;
  return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static int is_shown(const struct dirent *entry) { return entry->d_name[0] != '.'; }

bool list_folder(const char *path, Texts *paths, Error *error) {
  struct dirent **entries;
  int count = scandir(path, &entries, is_shown, versionsort);
  if (count < 0)
    return bad_input(error, "%s: cannot read: %s", path, strerror(errno));
  for (int i = 0; i < count; i++) {
    PUSH(*paths, format_string("%s%s%s", path, path[strlen(path) - 1] == '/' ? "" : "/", entries[i]->d_name));
    free(entries[i]);
  }
  free(entries);
  return true;
}

typedef struct {
  size_t line_count, database_count;
  Texts others; // the names of what holds no database
} FolderReading;

static bool add_file(Folder *folder, const char *path, FolderReading *reading, Error *error) {
  const char *name = strrchr(path, '/') + 1;
  PUSH(folder->files, {copy_string(path), reading->line_count + 1});
  struct stat status;
  if (stat(path, &status) == 0 && !S_ISREG(status.st_mode)) {
    PUSH(reading->others, copy_string(name));
    return true;
  }
  Bytes content = {0};
  bool done = read_input(path, &content, error) && decode_text(path, &content, error) &&
              (folder->text.count + content.count < LARGEST_INPUT ||
               bad_input(error, "%s: the files are larger than the limit of 1 GiB", folder->path));
  if (done && looks_like_lsdb((const char *)content.items))
    reading->database_count++;
  else if (done)
    PUSH(reading->others, copy_string(name));
  if (done) {
    PUSH(content, '\n');
    FOR_EACH (byte, content)
      reading->line_count += *byte == '\n';
    APPEND(folder->text, content);
  }
  RELEASE(content);
  return done;
}

bool read_folder(const char *path, const Intake *intake, Folder *folder, Error *error) {
  *folder = (Folder){.path = path};
  Texts paths = {0};
  FolderReading reading = {0};
  bool done = list_folder(path, &paths, error);
  FOR_EACH (file, paths)
    done = done && add_file(folder, *file, &reading, error);
  texts_release(&paths);
  PUSH(folder->text, '\0');
  if (done && !reading.database_count)
    done = bad_input(error,
                     "%s: this is a directory, and none of its files is a router's OSPF or IS-IS database; "
                     "name the network's file",
                     path);
  if (done && reading.others.count) {
    char *names = list_in_quotes((const char *const *)reading.others.items, reading.others.count);
    intake_warn(intake, "%s: no database is found in %s", path, names);
    free(names);
  }
  texts_release(&reading.others);
  return done;
}

void locate_in_folder(const Folder *folder, char **message) {
  size_t length = strlen(folder->path), file = 0;
  char *rest;
  if (!*message || strncmp(*message, folder->path, length) != 0 || (*message)[length] != ':')
    return;
  size_t line = strtoul(*message + length + 1, &rest, 10);
  BISECT(file, folder->files.count, folder->files.items[probe].first_line <= line);
  if (*rest != ':' || !file)
    return;
  const FolderFile *found = &folder->files.items[file - 1];
  char *located = format_string("%s:%zu%s", found->path, line - found->first_line + 1, rest);
  free(*message);
  *message = located;
}

void folder_release(Folder *folder) {
  FOR_EACH (file, folder->files)
    free(file->path);
  RELEASE(folder->files);
  RELEASE(folder->text);
}
