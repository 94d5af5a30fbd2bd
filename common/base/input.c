// Files arrive as editors and spreadsheets save them. A byte-order mark, the NULs of wide text or an
// XML declaration names the encoding; otherwise what is not UTF-8 is taken as Windows-1252.
#include "common/base/input.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { SMALLEST_READ = 1 << 16, DOS_END_OF_FILE = 0x1A, LONGEST_ACCENTED_RUN = 3 };

static void terminate(Bytes *content) {
  RESERVE(*content, content->count + 1);
  content->items[content->count] = '\0';
}

static bool too_large(const char *name, Error *error) {
  return bad_input(error, "%s: the file is larger than the limit of 1 GiB", name);
}

static bool read_descriptor(int descriptor, const char *name, Bytes *content, Error *error) {
  struct stat status = {0};
  bool has_size = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
  if (has_size && (size_t)status.st_size > LARGEST_INPUT)
    return too_large(name, error);
  content->count = 0;
  RESERVE(*content, (has_size ? (size_t)status.st_size : SMALLEST_READ) + 1);
  while (content->count <= LARGEST_INPUT) {
    if (content->count == content->capacity) {
      content->capacity = content->count > LARGEST_INPUT / 2 ? LARGEST_INPUT + 1 : 2 * content->count;
      content->items = reallocate(content->items, content->capacity, 1);
    }
    ssize_t size = read(descriptor, content->items + content->count, content->capacity - content->count);
    if (size == 0) {
      terminate(content);
      return true;
    }
    if (size < 0 && errno != EINTR)
      return bad_input(error, "%s: cannot read: %s", name, strerror(errno));
    content->count += size > 0 ? (size_t)size : 0;
  }
  return too_large(name, error);
}

const char *name_of_input(const char *path) { return strcmp(path, "-") == 0 ? "standard input" : path; }

bool read_input(const char *path, Bytes *content, Error *error) {
  if (strcmp(path, "-") == 0)
    return read_descriptor(STDIN_FILENO, "standard input", content, error);
  int descriptor = open(path, O_RDONLY | O_CLOEXEC);
  if (descriptor < 0)
    return bad_input(error, "%s: cannot read: %s", path, strerror(errno));
  bool done = read_descriptor(descriptor, path, content, error);
  close(descriptor);
  return done;
}

static bool starts_with(const Bytes *content, const char *mark, size_t size) {
  return content->count >= size && memcmp(content->items, mark, size) == 0;
}

static size_t line_at(const Bytes *content, size_t offset) {
  size_t line = 1;
  for (size_t i = 0; i < offset; i++)
    line += content->items[i] == '\n';
  return line;
}

static bool refuse_archive(const char *name, const Bytes *content, Error *error) {
  if (starts_with(content, "PK\3\4", 4))
    return bad_input(error, "%s: this is a workbook or a zip archive, not text", name);
  if (starts_with(content, "\xD0\xCF\x11\xE0", 4))
    return bad_input(error,
                     "%s: this is an .xls workbook, or one with a password; save it as CSV or as plain .xlsx",
                     name);
  return !starts_with(content, "\x1F\x8B", 2) ||
         bad_input(error, "%s: this is compressed with gzip, not text; unpack it first", name);
}

// UTF-16 or UTF-32, or NULL. With no mark, the NULs beside ASCII characters tell the byte order.
static const char *wide_encoding(const Bytes *content) {
  if (starts_with(content, "\xFF\xFE\0\0", 4) || starts_with(content, "\0\0\xFE\xFF", 4))
    return content->items[0] ? "UTF-32LE" : "UTF-32BE";
  if (starts_with(content, "\xFF\xFE", 2) || starts_with(content, "\xFE\xFF", 2))
    return content->items[0] == 0xFF ? "UTF-16LE" : "UTF-16BE";
  size_t sample = content->count < SMALLEST_READ ? content->count : SMALLEST_READ;
  size_t nuls[2] = {0, 0};
  for (size_t i = 0; i < sample; i++)
    nuls[i % 2] += !content->items[i];
  if (nuls[1] > sample / 8 + 4 * nuls[0])
    return "UTF-16LE";
  return nuls[0] > sample / 8 + 4 * nuls[1] ? "UTF-16BE" : NULL;
}

static bool convert(const char *name, const char *encoding, Bytes *content, Error *error) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1)
    return bad_input(error, "%s: the encoding %s is unknown; save the file as UTF-8", name, encoding);
  Bytes text = {0};
  char *from = (char *)content->items;
  size_t left = content->count;
  bool valid = true;
  while (left && valid) {
    RESERVE(text, text.count + left + 8);
    char *to = (char *)text.items + text.count;
    size_t room = text.capacity - text.count;
    valid = iconv(converter, &from, &left, &to, &room) != (size_t)-1 || errno == E2BIG;
    text.count = text.capacity - room;
  }
  iconv_close(converter);
  RELEASE(*content);
  *content = text;
  terminate(content);
  return valid ||
         bad_input(error, "%s:%zu: the text is not valid %s", name, line_at(content, text.count), encoding);
}

// The size of the UTF-8 character here, or 0. The final NUL stops the look-ahead.
static size_t character_size(const uint8_t *text) {
  if (text[0] < 0xC2 || text[0] > 0xF4)
    return text[0] < 0x80;
  size_t size = 2 + (text[0] >= 0xE0) + (text[0] >= 0xF0);
  for (size_t i = 1; i < size; i++)
    if ((text[i] & 0xC0) != 0x80)
      return 0;
  unsigned lead = (unsigned)text[0] << 8 | text[1];
  bool overlong = (lead >= 0xE080 && lead < 0xE0A0) || (lead >= 0xF080 && lead < 0xF090);
  bool surrogate = lead >= 0xEDA0 && lead <= 0xEDBF;
  return overlong || surrogate || lead >= 0xF490 ? 0 : size;
}

// A loop of fixed length with no branch, which the compiler turns into vector instructions.
enum { BLOCK_SIZE = 64 };
static bool is_ascii_block(const uint8_t *text) {
  uint8_t bits = 0;
  for (size_t i = 0; i < BLOCK_SIZE; i++)
    bits |= text[i];
  return bits < 0x80;
}

static bool is_utf8(const Bytes *content) {
  for (size_t i = 0; i < content->count;) {
    size_t end = i + BLOCK_SIZE;
    if (end <= content->count && is_ascii_block(content->items + i))
      i = end;
    for (size_t size; i < end && i < content->count; i += size)
      if (!(size = character_size(content->items + i)))
        return false;
  }
  return true;
}

static void push_windows_1252(Bytes *text, uint8_t byte) {
  static const uint16_t UNLIKE_LATIN_1[32] = {0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021,
                                              0x2C6,  0x2030, 0x160,  0x2039, 0x152,  0x8D,   0x17D,  0x8F,
                                              0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                              0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};
  unsigned code = byte < 0xA0 ? UNLIKE_LATIN_1[byte - 0x80] : byte;
  PUSH(*text, (uint8_t)(code < 0x800 ? 0xC0 | code >> 6 : 0xE0 | code >> 12));
  if (code >= 0x800)
    PUSH(*text, (uint8_t)(0x80 | (code >> 6 & 0x3F)));
  PUSH(*text, (uint8_t)(0x80 | (code & 0x3F)));
}

// Byte by byte, since a file that two editors saved holds both encodings. Western words have few
// accented letters in a row, so a long run shows some other code page.
static bool decode_western(const char *name, Bytes *content, Error *error) {
  Bytes text = {0};
  size_t run = 0;
  size_t i = 0;
  while (i < content->count && run <= LONGEST_ACCENTED_RUN) {
    const uint8_t *here = content->items + i;
    size_t size = character_size(here);
    run = size == 1 ? 0 : run + (!size && here[0] != here[1]);
    if (!size)
      push_windows_1252(&text, here[0]);
    for (size_t j = 0; j < size; j++)
      PUSH(text, here[j]);
    i += size ? size : 1;
  }
  RELEASE(*content);
  *content = text;
  return run <= LONGEST_ACCENTED_RUN ||
         bad_input(error, "%s:%zu: the text is neither UTF-8 nor Windows-1252; save the file as UTF-8", name,
                   line_at(content, content->count));
}

static bool decode_narrow(const char *name, Bytes *content, Error *error) {
  if (is_utf8(content))
    return true;
  char declaration[128];
  char encoding[32];
  const char *place = sscanf((const char *)content->items, "<?xml%127[^>]", declaration) == 1
                          ? strstr(declaration, "encoding")
                          : NULL;
  bool declared = place && sscanf(place, "encoding = %*1[\"']%31[A-Za-z0-9_-]", encoding) == 1 &&
                  strncasecmp(encoding, "UTF", 3) != 0 && strcasecmp(encoding, "ISO-8859-1") != 0;
  return declared ? convert(name, encoding, content, error) : decode_western(name, content, error);
}

static void drop_marks_and_returns(Bytes *content) {
  uint8_t *text = content->items;
  size_t start = 0;
  while (strncmp((const char *)text + start, "\xEF\xBB\xBF", 3) == 0)
    start += 3;
  if (start || memchr(text, '\r', content->count)) {
    size_t count = 0;
    for (size_t i = start; i < content->count; i++) {
      size_t run = (size_t)((uint8_t *)strchrnul((char *)text + i, '\r') - (text + i));
      memmove(text + count, text + i, run);
      count += run;
      i += run;
      if (i < content->count && text[i + 1] != '\n')
        text[count++] = '\n';
    }
    content->count = count;
  }
  if (content->count && LAST(*content) == DOS_END_OF_FILE)
    content->count--;
  terminate(content);
}

// Telnet sends a NUL after a carriage return that ends no line (RFC 854), and a raw log keeps it. Returns
// where the first other NUL is.
static size_t drop_telnet_padding(Bytes *content, size_t first_nul) {
  size_t kept = first_nul;
  for (size_t i = first_nul; i < content->count; i++)
    if (content->items[i] || !kept || content->items[kept - 1] != '\r')
      content->items[kept++] = content->items[i];
  content->count = kept;
  terminate(content);
  return strlen((const char *)content->items);
}

bool decode_text(const char *name, Bytes *content, Error *error) {
  terminate(content);
  const char *wide = wide_encoding(content);
  if (!refuse_archive(name, content, error) || (wide && !convert(name, wide, content, error)))
    return false;
  size_t length = strlen((const char *)content->items);
  if (length < content->count)
    length = drop_telnet_padding(content, length);
  if (length < content->count)
    return bad_input(error, "%s:%zu: a NUL byte: this is not a text file", name, line_at(content, length));
  if (!wide && !decode_narrow(name, content, error))
    return false;
  terminate(content);
  drop_marks_and_returns(content);
  return true;
}
