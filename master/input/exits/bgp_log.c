#include "master/input/exits/bgp_log.h"

#include "master/input/formats/router_output.h"
#include "master/input/lsdb/json_reader.h"

typedef struct {
  BgpRoutes *routes;
  const char *file;
  LogLines lines;
  Bytes hostname;             // of the prompt above; a NUL follows
  bool asks_for_other_family; // that prompt's command does, which the table itself may not show
  bool has_table;
} LogReader;

static bool starts_text_table(Slice line) {
  return (take(&line, "BGP table version is") && contains(line, "local router ID")) ||
         take(&line, "Network Next Hop Metric LocPrf") || take(&line, "BGP routing table entry for");
}

bool looks_like_log(const char *text) {
  LogLines lines = {.rest = slice_of(text)};
  bool is_log = find_router_output(text).text;
  while (!is_log && next_log_line(&lines))
    is_log = starts_json_document(lines.text) || starts_text_table(lines.text);
  log_lines_release(&lines);
  return is_log;
}

// "r1", from "r1#", "r1(config)#", "[ops@r1 ~]$" or "ops@r1:~$".
static Slice hostname_in(Slice prompt) {
  take_through(&prompt, "@");
  size_t length = strcspn(prompt.start, "#>$:(] ");
  return (Slice){prompt.start, length < prompt.length ? length : prompt.length};
}

static void note_prompt(LogReader *reader, Slice line) {
  static const char *const FAMILIES[] = {"ipv6", "multicast", "labeled", "vpn", "flowspec"};
  const char *end = after_prompt(line.start);
  if (!end || end > line.start + line.length)
    return;
  Slice prompt = {line.start, (size_t)(end - line.start)}, command = slice_from(line, prompt.length);
  reader->hostname.count = 0;
  append_slice(&reader->hostname, hostname_in(prompt));
  reader->asks_for_other_family = false;
  while (command.length) {
    Slice word = take_word(&command);
    for (size_t i = 0; i < LENGTH(FAMILIES); i++)
      reader->asks_for_other_family |= starts_with(word, FAMILIES[i]) && !contains(word, ".");
  }
}

static bool take_table(void *context, BgpTable *table) {
  LogReader *reader = context;
  reader->has_table = true;
  table->is_foreign |= reader->asks_for_other_family;
  return add_bgp_table(reader->routes, table, reader->file, (const char *)reader->hostname.items);
}

// A terminal may have wrapped a line in the middle of an AS path, so the spaces at its ends count.
static Slice with_spaces(const LogLines *lines, Slice text) {
  size_t before = text.start == lines->text.start && !lines->had_time_stamp ? lines->indent : 0;
  return text.length
             ? (Slice){text.start - before, before + text.length + strspn(text.start + text.length, " ")}
             : text;
}

static bool is_prompt_line(Slice line) {
  return line.length && !strchr("\"{}[],", *line.start) && after_prompt(line.start);
}

// The document starts with `rest`, which is left with the part of the last line that is not the document's.
static bool read_document(LogReader *reader, Slice *rest) {
  LogLines *lines = &reader->lines;
  Error *error = reader->routes->rows->error;
  RowSource source = {reader->file, lines->number};
  BgpDocument *document =
      bgp_document_new((TableTaker){take_table, reader, &reader->routes->texts, reader->file, error});
  DocumentProgress progress;
  do {
    Slice piece = with_spaces(lines, *rest);
    progress = feed_bgp_document(document, &piece, lines->number);
    *rest = progress == DOCUMENT_ENDED ? without_indent(piece) : slice_of("");
    if (progress == DOCUMENT_GOES_ON && next_log_line(lines))
      *rest = lines->text;
    else
      break;
  } while (!is_prompt_line(*rest));
  if (!has_bgp_table(document))
    add_caveat(reader->routes, CAVEAT_OTHER_DOCUMENT, 1, source);
  else if (progress != DOCUMENT_ENDED)
    bad_input(error, "%s:%u: the capture is cut short: this JSON document does not end", source.file,
              source.line);
  bgp_document_free(document);
  return !error->message;
}

static bool read_line(LogReader *reader) {
  Error *error = reader->routes->rows->error;
  Slice rest = reader->lines.text;
  while (starts_json_document(rest)) {
    if (!read_document(reader, &rest))
      return false;
    // A prompt speaks for one document, or the next router's table could be taken for this one's.
    reader->hostname.count = 0;
    append_slice(&reader->hostname, slice_of(""));
  }
  if (starts_text_table(rest))
    return bad_input(error, "%s:%u: this is the text form of `show ip bgp`; add `json` to the command",
                     reader->file, reader->lines.number);
  if (contains(rest, "\"pathFrom\""))
    return bad_input(error,
                     "%s:%u: this path is in no table; the start of its JSON document is missing or broken",
                     reader->file, reader->lines.number);
  if (rest.length)
    note_prompt(reader, rest);
  return true;
}

bool read_bgp_log(const SheetText *text, BgpRoutes *routes, bool *has_table) {
  LogReader reader = {routes, keep_text(routes->rows, text->file), .lines = {.rest = slice_of(text->text)}};
  append_slice(&reader.hostname, slice_of(""));
  bool done = true;
  while (done && next_log_line(&reader.lines))
    done = read_line(&reader);
  *has_table = reader.has_table;
  log_lines_release(&reader.lines);
  RELEASE(reader.hostname);
  return done;
}
