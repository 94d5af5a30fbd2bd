#include "master/input/workbook/package.h"

#include "common/base/input.h"
#include "common/base/interner.h"

#include <ctype.h>
#include <expat.h>
#include <minizip/unzip.h>
#include <string.h>

enum { CHUNK_SIZE = 1 << 16, LONGEST_PART_NAME = 512, DEEPEST_ELEMENT = 100 };

// A cell holds at most 32,767 characters, so no tag or text of a workbook comes near this.
enum { LONGEST_TOKEN = 1 << 22 };

// A sheet is read for its header, for its cells, and once more if some are merged.
enum { MOST_PASSES = 3 };

struct Package {
  const char *file;
  const Bytes *archive;
  size_t position;
  Error *error;
  unzFile zip;
  Interner names;                // in lower case
  VECTOR(unz64_file_pos) places; // by name
  size_t unpacked;               // over all readings
};

static voidpf open_archive(voidpf package, const void *name, int mode) {
  (void)name, (void)mode;
  return package;
}

static uLong read_archive(voidpf context, voidpf stream, void *buffer, uLong size) {
  (void)stream;
  Package *package = context;
  size_t left = package->archive->count - package->position;
  size = size < left ? size : left;
  memcpy(buffer, package->archive->items + package->position, size);
  package->position += size;
  return size;
}

static ZPOS64_T tell_archive(voidpf package, voidpf stream) {
  (void)stream;
  return ((Package *)package)->position;
}

static long seek_archive(voidpf context, voidpf stream, ZPOS64_T offset, int origin) {
  (void)stream;
  Package *package = context;
  size_t size = package->archive->count;
  size_t base = origin == ZLIB_FILEFUNC_SEEK_CUR   ? package->position
                : origin == ZLIB_FILEFUNC_SEEK_END ? size
                                                   : 0;
  if (offset > size - base)
    return -1;
  package->position = base + offset;
  return 0;
}

static int succeed(voidpf package, voidpf stream) {
  (void)package, (void)stream;
  return 0;
}

static bool refuse_damage(Package *package) {
  return bad_input(package->error, "%s: the workbook is damaged or cut short: its zip archive cannot be read",
                   package->file);
}

static bool refuse_size(Package *package) {
  return bad_input(package->error, "%s: unpacked, the workbook is larger than the limit of 1 GiB",
                   package->file);
}

static char *lower_case(char *name) {
  for (char *letter = name; *letter; letter++)
    *letter = (char)(*letter == '\\' ? '/' : tolower((unsigned char)*letter));
  return name;
}

// minizip unpacks no more of a part than the directory says, so the sizes there can be trusted.
static bool list_parts(Package *package) {
  size_t total = 0;
  int status = unzGoToFirstFile(package->zip);
  for (; status == UNZ_OK; status = unzGoToNextFile(package->zip)) {
    char name[LONGEST_PART_NAME + 1] = "";
    unz_file_info64 entry;
    unz64_file_pos place;
    if (unzGetCurrentFileInfo64(package->zip, &entry, name, LONGEST_PART_NAME, NULL, 0, NULL, 0) != UNZ_OK ||
        unzGetFilePos64(package->zip, &place) != UNZ_OK)
      return refuse_damage(package);
    if (entry.uncompressed_size > LARGEST_INPUT - total)
      return refuse_size(package);
    total += entry.uncompressed_size;
    if (intern(&package->names, lower_case(name), strlen(name)) == package->places.count)
      PUSH(package->places, place);
  }
  return status == UNZ_END_OF_LIST_OF_FILE || refuse_damage(package);
}

Package *package_open(const char *file, const Bytes *archive, Error *error) {
  Package *package = allocate(1, sizeof *package);
  *package = (Package){.file = file, .archive = archive, .error = error};
  zlib_filefunc64_def functions = {.zopen64_file = open_archive,
                                   .zread_file = read_archive,
                                   .ztell64_file = tell_archive,
                                   .zseek64_file = seek_archive,
                                   .zclose_file = succeed,
                                   .zerror_file = succeed,
                                   .opaque = package};
  package->zip = unzOpen2_64(file, &functions);
  if (package->zip ? list_parts(package) : refuse_damage(package))
    return package;
  package_close(package);
  return NULL;
}

void package_close(Package *package) {
  if (package->zip)
    unzClose(package->zip);
  interner_release(&package->names);
  RELEASE(package->places);
  free(package);
}

static uint32_t find_part(const Package *package, const char *part) {
  char *name = lower_case(copy_string(part));
  uint32_t found = interner_find(&package->names, name, strlen(name));
  free(name);
  return found;
}

bool package_has(const Package *package, const char *part) { return find_part(package, part) != NO_HANDLE; }

static const char *local_name(const char *name) {
  for (const char *letter = name; *letter; letter++)
    if (*letter == ':')
      return letter + 1;
  return name;
}

const char *attribute_of(const char **attributes, const char *name) {
  for (; *attributes; attributes += 2)
    if (strcmp(local_name(attributes[0]), name) == 0)
      return attributes[1];
  return NULL;
}

typedef struct {
  Package *package;
  const char *part;
  PartReader reader;
  XML_Parser parser;
  Bytes text;
  size_t depth;
  size_t quiet_size; // of what was fed since the last tag
  bool is_stopped;
} Stream;

static bool refuse_xml(const Stream *stream, const char *flaw) {
  return bad_input(stream->package->error, "%s: the workbook is damaged: %s: %s", stream->package->file,
                   stream->part, flaw);
}

// Expat may call again after it is told to stop.
static void stop_unless(bool goes_on, Stream *stream) {
  stream->text.count = stream->quiet_size = 0;
  stream->is_stopped = !goes_on;
  if (!goes_on)
    XML_StopParser(stream->parser, XML_FALSE);
}

static void on_start(void *context, const char *name, const char **attributes) {
  Stream *stream = context;
  const PartReader *reader = &stream->reader;
  if (!stream->is_stopped)
    stop_unless(++stream->depth <= DEEPEST_ELEMENT
                    ? !reader->on_open || reader->on_open(reader->context, local_name(name), attributes)
                    : refuse_xml(stream, "elements nest too deeply"),
                stream);
}

static void on_end(void *context, const char *name) {
  Stream *stream = context;
  const PartReader *reader = &stream->reader;
  if (stream->is_stopped)
    return;
  stream->depth--;
  PUSH(stream->text, 0);
  stop_unless(!reader->on_close || reader->on_close(reader->context, local_name(name),
                                                    (char *)stream->text.items, stream->text.count - 1),
              stream);
}

static void on_text(void *context, const char *text, int length) {
  bytes_append(&((Stream *)context)->text, text, (size_t)length);
}

// The standard forbids one, and without it there are no entities to expand or to fetch.
static void on_doctype(void *context, const char *name, const char *system, const char *public, int subset) {
  (void)name, (void)system, (void)public, (void)subset;
  stop_unless(refuse_xml(context, "it has a document type declaration"), context);
}

static bool parse_chunks(Stream *stream) {
  Package *package = stream->package;
  for (int size = 1; size && !stream->is_stopped;) {
    void *chunk = XML_GetBuffer(stream->parser, CHUNK_SIZE);
    if (!chunk)
      memory_exhausted();
    if ((size = unzReadCurrentFile(package->zip, chunk, CHUNK_SIZE)) < 0)
      return refuse_damage(package);
    if ((package->unpacked += (size_t)size) > MOST_PASSES * LARGEST_INPUT)
      return refuse_size(package);
    if ((stream->quiet_size += (size_t)size) > LONGEST_TOKEN)
      return refuse_xml(stream, "a tag or a text is longer than the limit of 4 MiB");
    if (XML_ParseBuffer(stream->parser, size, !size) != XML_STATUS_OK && !stream->is_stopped)
      return refuse_xml(stream, XML_ErrorString(XML_GetErrorCode(stream->parser)));
  }
  return !package->error->message;
}

bool read_part(Package *package, const char *part, PartReader reader) {
  Stream stream = {.package = package, .part = part, .reader = reader};
  uint32_t found = find_part(package, part);
  if (found == NO_HANDLE)
    return refuse_xml(&stream, "the part is missing");
  if (unzGoToFilePos64(package->zip, &package->places.items[found]) != UNZ_OK ||
      unzOpenCurrentFile(package->zip) != UNZ_OK)
    return refuse_damage(package);
  if (!(stream.parser = XML_ParserCreate(NULL)))
    memory_exhausted();
  XML_SetUserData(stream.parser, &stream);
  XML_SetElementHandler(stream.parser, on_start, on_end);
  XML_SetCharacterDataHandler(stream.parser, on_text);
  XML_SetStartDoctypeDeclHandler(stream.parser, on_doctype);
  bool done = parse_chunks(&stream);
  XML_ParserFree(stream.parser);
  RELEASE(stream.text);
  return (unzCloseCurrentFile(package->zip) == UNZ_OK || refuse_damage(package)) && done;
}
