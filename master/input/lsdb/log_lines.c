#include "master/input/lsdb/log_lines.h"

enum { ESCAPE = 0x1B, LONGEST_TIME_STAMP = 48 };

static bool is_one_of(Slice text, size_t place, const char *letters) {
  return place < text.length && strchr(letters, text.start[place]);
}

static size_t skip_any(Slice text, size_t place, const char *letters) {
  while (is_one_of(text, place, letters))
    place++;
  return place;
}

// It has no branch, so that the compiler uses vector instructions. Few lines need more than this test.
static bool needs_cleaning(Slice line) {
  const uint8_t *text = (const uint8_t *)line.start;
  uint8_t found = 0;
  for (size_t i = 0; i < line.length; i++)
    found |=
        ((text[i] < ' ') & (text[i] != '\t')) | (text[i] == '%') | ((text[i] == '-') & (text[i + 1] == '-'));
  return found;
}

// Colours and cursor moves start with "[", and a window's title with "]".
static size_t escape_length(Slice text) {
  size_t end = 1;
  if (is_one_of(text, 1, "["))
    end = skip_any(text, 2, "0123456789;?>=! ");
  else if (is_one_of(text, 1, "]"))
    while (end < text.length && !is_one_of(text, end, "\a\033"))
      end++;
  else
    end += is_one_of(text, 1, "()");
  return end + (end < text.length && text.start[end] != ESCAPE);
}

static Slice copy_without_escapes(Slice line, Bytes *copy) {
  char *out = (char *)RESERVE(*copy, line.length + 1);
  size_t length = 0;
  for (size_t i = 0; i < line.length;) {
    char letter = line.start[i];
    if ((uint8_t)letter >= ' ' || letter == '\t' || letter == '\b')
      out[length++] = letter;
    i += letter == ESCAPE ? escape_length(slice_from(line, i)) : 1;
  }
  return (Slice){out, length};
}

// Of "--More--", "--More--(12%)", "---(more 12%)---" or "<--- More --->" at the start of the text, or 0.
static size_t pager_mark_length(Slice text) {
  size_t start = is_one_of(text, 0, "<"), word = skip_any(text, start, "-");
  Slice rest = slice_from(text, word);
  if (word < start + 2 || !(take(&rest, "more") || take(&rest, "(more")))
    return 0;
  size_t dashes = skip_any(rest, 0, "0123456789%) "), end = skip_any(rest, dashes, "-");
  if (end < dashes + 2)
    return 0;
  size_t share = is_one_of(rest, end, "(") ? skip_any(rest, end + 1, "0123456789") : end;
  end = starts_with(slice_from(rest, share), "%)") ? skip_any(rest, share, "%)")
                                                   : end + is_one_of(rest, end, ">");
  return (size_t)(rest.start - text.start) + end;
}

// A router wipes its mark with backspaces and spaces. Some loggers keep only the spaces.
static size_t wipe_length(Slice text) {
  enum { WIPING_SPACES = 9 };
  size_t run = skip_any(text, 0, " \b");
  const char *last = memrchr(text.start, '\b', run);
  if (last)
    return (size_t)(last - text.start) + 1;
  return run < WIPING_SPACES ? 0 : WIPING_SPACES;
}

static Slice clean(LogLines *lines, Slice line) {
  line = copy_without_escapes(line, &lines->cleaned);
  char *out = (char *)lines->cleaned.items;
  size_t length = 0;
  for (char previous = 0; line.length;) {
    char letter = *line.start;
    size_t mark = letter == '<' || (letter == '-' && previous != '-') ? pager_mark_length(line) : 0;
    if (mark) {
      lines->is_paused = !contains((Slice){line.start, mark}, "100%");
      length -= length && out[length - 1] == ' ';
      line = slice_from(line, mark + wipe_length(slice_from(line, mark)));
    } else {
      if (letter != '\b')
        out[length++] = letter;
      else if (length)
        length--;
      lines->is_paused &= is_gap(letter) || letter == '\b';
      line = slice_from(line, 1);
    }
    previous = (char)(mark ? 0 : letter);
  }
  out[length] = '\0';
  return (Slice){out, length};
}

// By a tag such as "%OSPF-5-ADJCHG:". A line with a metric before the tag is kept, since nothing else would
// show that IS-IS had lost a link.
static bool is_syslog_message(Slice line) {
  const char *start = line.start;
  while (take_through(&line, "%")) {
    size_t end = skip_any(line, 0, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-");
    for (size_t i = 1; i + 2 < end; i++)
      if (line.start[i] == '-' && is_decimal(line.start[i + 1]) && line.start[i + 2] == '-')
        return starts_with(slice_from(line, end), ":") &&
               !contains((Slice){start, (size_t)(line.start - start)}, "metric");
  }
  return false;
}

// Whether "9:05:59" has its first colon here, and is no part of an IPv6 address.
static bool is_time_of_day(Slice text, size_t colon) {
  const char *at = text.start + colon;
  return colon && colon + 6 <= text.length && is_decimal(at[-1]) && is_decimal(at[1]) && is_decimal(at[2]) &&
         at[3] == ':' && is_decimal(at[4]) && is_decimal(at[5]) &&
         !is_one_of(text, colon + 6, "0123456789") &&
         !(is_one_of(text, colon + 6, ":") && is_one_of(text, colon + 7, ":0123456789abcdefABCDEF"));
}

static bool starts_with_day_or_month(Slice text) {
  static const char NAMES[] = "MonTueWedThuFriSatSunJanFebMarAprMayJunJulAugSepOctNovDec";
  if (text.length > 3 && text.start[3] == ' ')
    for (const char *name = NAMES; *name; name += 3)
      if (memcmp(name, text.start, 3) == 0)
        return true;
  return false;
}

// Of "[Mon Jan 02 09:05:59 2023]", "2023-01-02T09:05:59.123Z" or "Jan  2 09:05:59:" and their like, or 0.
static size_t time_stamp_length(Slice line) {
  Slice head = {line.start, line.length < LONGEST_TIME_STAMP ? line.length : LONGEST_TIME_STAMP};
  size_t colon = head.length && *head.start == '[';
  if (!colon && !(head.length && is_decimal(*head.start)) && !starts_with_day_or_month(head))
    return 0;
  while (starts_with_day_or_month(slice_from(head, colon)))
    colon += 4;
  colon = skip_any(head, colon, "0123456789-/.,_T ");
  if (!is_one_of(head, colon, ":") || !is_time_of_day(head, colon))
    return 0;
  if (*head.start == '[') {
    const char *bracket = memchr(head.start, ']', head.length);
    return bracket ? skip_any(line, (size_t)(bracket - head.start) + 1, ":") : 0;
  }
  size_t end = skip_any(line, colon, "0123456789:.,+-Z|");
  static const char *const ENDINGS[] = {" AM ", " PM ", " - ", " | ", " : "};
  for (size_t i = 0; i < LENGTH(ENDINGS); i++)
    if (strncmp(line.start + end, ENDINGS[i], strlen(ENDINGS[i])) == 0)
      end += strlen(ENDINGS[i]) - 1;
  return end;
}

bool next_log_line(LogLines *lines) {
  if (!lines->rest.length)
    return false;
  const char *end = memchr(lines->rest.start, '\n', lines->rest.length);
  Slice line = {lines->rest.start, end ? (size_t)(end - lines->rest.start) : lines->rest.length};
  lines->rest = slice_from(lines->rest, line.length + (end != NULL));
  lines->number++;
  bool is_odd = needs_cleaning(line);
  line = is_odd ? clean(lines, line) : line;
  size_t stamp = time_stamp_length(line);
  Slice text = without_indent(slice_from(line, stamp));
  lines->had_time_stamp = stamp;
  lines->indent = line.length - stamp - text.length;
  while (text.length && is_gap(text.start[text.length - 1]))
    text.length--;
  // The last two are the marks of `less`, which is FRR's pager.
  if ((is_odd && *text.start != '{' && *text.start != '"' && is_syslog_message(text)) ||
      slice_is(text, ":") || slice_is(text, "(END)"))
    text.length = 0;
  lines->is_paused &= is_odd || !text.length;
  lines->text = text;
  return true;
}
