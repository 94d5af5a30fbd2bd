// A folder of captures counts as its files, one after another.
#pragma once

#include "common/base/error.h"
#include "master/input/sheets/intake.h"

typedef struct {
  char *path;
  size_t first_line; // in the joined text
} FolderFile;

// Zeroed, it is empty.
typedef struct {
  const char *path;
  VECTOR(FolderFile) files; // by name
  Bytes text;               // decoded
} Folder;

bool is_folder(const char *path);

// Appends the path of each entry that is not hidden, in the order of the names.
bool list_folder(const char *path, Texts *paths, Error *error);

// An error unless some file has a database. The caller releases the folder, on error too.
bool read_folder(const char *path, const Intake *intake, Folder *folder, Error *error);

// Rewrites a message about a line of the joined text as one about that line's file. The message may be NULL.
void locate_in_folder(const Folder *folder, char **message);

void folder_release(Folder *folder);
