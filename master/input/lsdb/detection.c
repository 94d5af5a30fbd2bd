// Tells a database from a sheet or a graph, which may quote one in a cell or a comment.
#include "master/input/formats/router_output.h"
#include "master/input/lsdb/headings.h"
#include "master/input/lsdb/json_reader.h"

// A login banner may come before the first prompt, and a whole configuration before the database.
enum { LINES_BEFORE_A_LOG = 200, LINES_OF_A_LOG = 50000, SEARCHED_BYTES = 4 << 20 };

static bool starts_graph(Slice line) {
  static const char *const STARTS[] = {"/*",      "<?xml",        "<!--",           "<graphml",
                                       "digraph", "strict graph", "strict digraph", "Creator \""};
  for (size_t i = 0; i < LENGTH(STARTS); i++)
    if (starts_with(line, STARTS[i]))
      return true;
  return take(&line, "graph") && (!line.length || contains(line, "{") || contains(line, "["));
}

// Whether a quoted cell goes on in the next line.
static bool opens_cell(Slice line) {
  bool is_open = false, starts_cell = false;
  for (size_t i = 0; i < line.length; i++)
    if (line.start[i] == '"') {
      is_open = !is_open;
      starts_cell |= !i || strchr(",;|\t=", line.start[i - 1]);
    }
  return is_open && starts_cell;
}

// A heading, the titles of a table's columns, or the start of an LSA.
static bool is_of_database(Slice line) {
  static const char *const TITLES[] = {
      "Type ID Adv Rtr Seq Age", "Link ID ADV Router Age", "Type LSId AdvRouter",      "LSP ID PduLen",
      "LSP ID LSP Seq Num",      "LSP ID Seq Number",      "LSP ID Sequence Checksum", "LS Seq Number:"};
  Slice rest = line;
  for (size_t i = 0; i < LENGTH(TITLES); i++)
    if (take(&rest, TITLES[i]))
      return !contains(rest, ",") && !contains(rest, ";");
  if (take(&rest, "Level System ID Dynamic Hostname"))
    return !rest.length;
  if (take(&rest, "LS age:"))
    return take_number(&rest, &(uint32_t){0}) && !rest.length;
  if (split_lsp_id(take_word(&rest), &(Slice){0}, &(uint32_t){0}, &(uint32_t){0}))
    return starts_with(rest, "Sequence: 0x") || (contains(rest, "0x0000") && contains(rest, "/0/"));
  Heading heading = parse_heading(line);
  bool needs_bracket =
      heading.kind == HEADING_OSPF_ROUTER || (heading.kind == HEADING_OSPF_TYPE && heading.has_area);
  return heading.kind ? !needs_bracket || line.start[line.length - 1] == ')' : is_count_of_lsas(line);
}

// A table of hostnames may be longer than all that is searched.
static bool is_hostname_row(Slice line) {
  take_word(&line);
  Slice id = take_word(&line);
  return id.length == strlen("0000.0000.0001") && id.start[4] == '.' && id.start[9] == '.';
}

static bool asks_for_database(Slice line) {
  const char *command = after_prompt(line.start);
  size_t length = command ? (size_t)(command - line.start) : 0;
  return length <= line.length && is_database_command(slice_from(line, length), &(LsdbProtocol){0});
}

// What a router answers to a command that it cannot carry out. A sheet may have the command as its title.
static bool is_refusal(Slice line) {
  return strchr("%^", *line.start) || starts_with(line, "syntax error") || starts_with(line, "error:") ||
         contains(line, "not running") || after_prompt(line.start);
}

typedef struct {
  bool has_text, is_log;
  // A sheet's title may be a command or a heading, so it takes two such lines to show a database.
  bool has_sign;
  bool follows_sign, follows_command;
} Evidence;

static bool starts_log(Slice line) {
  return is_prompt_or_banner(line.start) || starts_with(line, "=~=~=") || starts_with(line, "Script started");
}

static bool settles_it(const Evidence *seen, Slice line, bool is_sign) {
  return (is_sign && seen->has_sign) || (seen->follows_sign && is_hostname_row(line)) ||
         (seen->follows_command && is_refusal(line));
}

static bool search(LogLines *lines) {
  Evidence seen = {0};
  while (lines->number < (seen.is_log ? LINES_OF_A_LOG : LINES_BEFORE_A_LOG) && next_log_line(lines)) {
    Slice line = lines->text;
    if (!line.length)
      continue;
    if (starts_json_document(line) || (!seen.has_text && slice_is(line, "["))) {
      bool is_database = is_database_document(lines);
      if (is_database || !seen.is_log)
        return is_database;
      continue;
    }
    bool is_sign = is_of_database(line);
    if (settles_it(&seen, line, is_sign))
      return true;
    if (!seen.is_log && (starts_graph(line) || opens_cell(line)))
      return false;
    seen.has_text = true;
    seen.is_log = seen.is_log || starts_log(line);
    seen.follows_command = asks_for_database(line);
    seen.follows_sign = is_sign || seen.follows_command;
    seen.has_sign |= seen.follows_sign;
  }
  return seen.follows_sign;
}

bool looks_like_lsdb(const char *text) {
  LogLines lines = {.rest = {text, strnlen(text, SEARCHED_BYTES)}};
  bool is_found = search(&lines);
  log_lines_release(&lines);
  return is_found;
}
