// Tells a database from a sheet or a graph, which may quote one in a cell or a comment.
#include "master/input/formats/router_output.h"
#include "master/input/lsdb/headings.h"
#include "master/input/lsdb/json_reader.h"

// A login banner may come before the first prompt, and a whole configuration before the database.
enum { LINES_BEFORE_A_LOG = 200, LINES_OF_A_LOG = 50000, SEARCHED_BYTES = 4 << 20 };

static bool starts_graph(Slice line) {
  static const char *const STARTS[] = {"/*",    "//",      "<?",     "<!",     "<graphml",
                                       "graph", "digraph", "strict", "Creator"};
  for (size_t i = 0; i < LENGTH(STARTS); i++)
    if (starts_with(line, STARTS[i]))
      return true;
  return false;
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

// The line alone shows a database, even one whose headings have scrolled away.
static bool is_of_database(Slice line) {
  Slice rest = line;
  if (take(&rest, "LS age:"))
    return take_number(&rest, &(uint32_t){0}) && !rest.length;
  if (take(&rest, "Type ID Adv Rtr Seq Age") || take(&rest, "LSP ID PduLen SeqNumber") ||
      take(&rest, "LSP ID LSP Seq Num"))
    return true;
  if (split_lsp_id(take_word(&rest), &(Slice){0}, &(uint32_t){0}, &(uint32_t){0}) &&
      (starts_with(rest, "Sequence: 0x") || (contains(rest, "0x0000") && contains(rest, "/0/"))))
    return true;
  return parse_heading(line).kind;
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

static bool search(LogLines *lines) {
  bool is_log = false, is_first = true, has_asked = false;
  while (lines->number < (is_log ? LINES_OF_A_LOG : LINES_BEFORE_A_LOG) && next_log_line(lines)) {
    Slice line = lines->text;
    if (!line.length)
      continue;
    if (starts_json_document(line) || (is_first && slice_is(line, "["))) {
      if ((is_log || is_first) && is_database_document(lines))
        return true;
      if (!is_log)
        return false;
      continue;
    }
    if (is_of_database(line) || (has_asked && is_refusal(line)))
      return true;
    is_log = is_log || is_prompt_or_banner(line.start) || contains(line, "=~=~= PuTTY log") ||
             starts_with(line, "Script started");
    if (!is_log && (starts_graph(line) || opens_cell(line)))
      return false;
    has_asked = asks_for_database(line);
    is_first = false;
  }
  return has_asked;
}

bool looks_like_lsdb(const char *text) {
  LogLines lines = {.rest = {text, strnlen(text, SEARCHED_BYTES)}};
  bool is_found = search(&lines);
  log_lines_release(&lines);
  return is_found;
}
