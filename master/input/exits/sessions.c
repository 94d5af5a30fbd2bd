// The sheet of --sessions, which has a row for each client of each route reflector.
#include "master/input/exits/exit_table.h"

#include "master/input/exits/switch_cells.h"
#include "master/input/workbook/sheet_file.h"

#define REFLECTOR_TITLES "reflector|route_reflector|rr"
#define CLIENT_TITLES "client|rr_client|reflector_client|route_reflector_client"

static const SheetLayout LAYOUT = {.what = "a list of sessions", .needed = {REFLECTOR_TITLES, CLIENT_TITLES}};

typedef struct {
  SwitchIndex reflector, client;
  uint32_t line;
  uint32_t earlier; // the reflector's session before this one, or NO_HANDLE
} ListedSession;

typedef enum { UNVISITED, ON_TRAIL, FINISHED } Visit;

typedef struct {
  NetworkInput *network;
  VECTOR(ListedSession) sessions;
  Handles latest; // by switch: its last session as a reflector, or NO_HANDLE
  Memo known;     // by reflector and client
  size_t left_out_count;
} Reader;

static const char *label_of(const Reader *reader, SwitchIndex at) {
  return reader->network->topology->switches.items[at].label;
}

static bool add_session(Reader *reader, Sheet *sheet, SwitchIndex reflector, SwitchIndex client) {
  MemoKey key = {reflector, client, 0};
  if (reflector == LEFT_OUT || client == LEFT_OUT) {
    reader->left_out_count++;
  } else if (reflector == client) {
    return sheet_refuse(sheet, "'%s' cannot be its own client", label_of(reader, client));
  } else if (memo_find(&reader->known, key) == NO_HANDLE) {
    PUSH(reader->sessions, {reflector, client, (uint32_t)sheet_line(sheet), reader->latest.items[reflector]});
    reader->latest.items[reflector] = memo_store(&reader->known, key, (uint32_t)reader->sessions.count - 1);
  }
  return true;
}

static bool read_rows(Reader *reader, const SheetText *text, Error *error) {
  Sheet sheet = sheet_of(text, reader->network->intake, error);
  if (sheet_open(&sheet, &LAYOUT)) {
    size_t reflectors = sheet_column(&sheet, REFLECTOR_TITLES, CELLS_TEXT);
    size_t clients = sheet_column(&sheet, CLIENT_TITLES, CELLS_TEXT);
    SwitchIndex reflector, client;
    for (bool done = true; done && sheet_next(&sheet);)
      done = read_switch_cell(&sheet, reflectors, reader->network, &reflector) &&
             read_switch_cell(&sheet, clients, reader->network, &client) &&
             add_session(reader, &sheet, reflector, client);
    sheet_account(&sheet, "reflector or client");
    warn_of_left_out_rows(&sheet, reader->left_out_count);
    if (!error->message && !sheet.row_count)
      intake_warn(&sheet.intake, "%s has no rows, so every two switches are peers", text->file);
  }
  sheet_close(&sheet);
  return !error->message;
}

// The trail's last session leads back to the reflector of one of its others.
static bool refuse_cycle(const Reader *reader, Handles trail, const char *file, Error *error) {
  const ListedSession *sessions = reader->sessions.items;
  size_t first = 0;
  while (sessions[trail.items[first]].reflector != sessions[LAST(trail)].client)
    first++;
  Bytes names = {0};
  uint32_t line = 0;
  for (size_t i = first; i < trail.count; i++) {
    const ListedSession *session = &sessions[trail.items[i]];
    const char *label = label_of(reader, session->reflector);
    bytes_append(&names, label, strlen(label));
    bytes_append(&names, " -> ", strlen(" -> "));
    line = session->line > line ? session->line : line;
  }
  PUSH(names, '\0');
  bad_input(error,
            "%s:%u: this row closes a cycle of reflectors, in which each is a client of the one before: %s%s",
            file, line, (const char *)names.items, label_of(reader, sessions[LAST(trail)].client));
  RELEASE(names);
  return false;
}

// A depth-first search, which uses up `latest`. If it finds a cycle, the trail has the sessions that it took.
static bool finds_cycle(Reader *reader, SwitchIndex at, uint8_t *visits, Handles *trail) {
  for (;;) {
    visits[at] = ON_TRAIL;
    uint32_t next = reader->latest.items[at];
    if (next == NO_HANDLE) {
      visits[at] = FINISHED;
      if (!trail->count)
        return false;
      at = reader->sessions.items[POP(*trail)].reflector;
      continue;
    }
    reader->latest.items[at] = reader->sessions.items[next].earlier;
    PUSH(*trail, next);
    at = reader->sessions.items[next].client;
    if (visits[at] == ON_TRAIL)
      return true;
  }
}

static bool check_hierarchy(Reader *reader, const char *file, Error *error) {
  uint8_t *visits = allocate_zeroed(reader->latest.count, sizeof *visits);
  Handles trail = {0};
  bool done = true;
  FOR_EACH (session, reader->sessions)
    done = done && (!finds_cycle(reader, session->reflector, visits, &trail) ||
                    refuse_cycle(reader, trail, file, error));
  RELEASE(trail);
  free(visits);
  return done;
}

bool read_sessions(const char *path, NetworkInput *network, Handles *sessions, Error *error) {
  Reader reader = {.network = network};
  RESERVE(reader.latest, network->topology->switches.count);
  while (reader.latest.count < network->topology->switches.count)
    PUSH(reader.latest, NO_HANDLE);
  SheetFile file;
  bool is_read =
      read_sheet_file(path, (SheetChoice){.is_header = has_needed_columns, .context = (void *)&LAYOUT},
                      network->intake, &file, error);
  SheetText text = text_of_sheet(&file);
  bool done = is_read && read_rows(&reader, &text, error) && check_hierarchy(&reader, text.file, error);
  for (size_t i = 0; done && i < reader.sessions.count; i++) {
    PUSH(*sessions, reader.sessions.items[i].reflector);
    PUSH(*sessions, reader.sessions.items[i].client);
  }
  sheet_file_release(&file);
  RELEASE(reader.sessions);
  RELEASE(reader.latest);
  memo_release(&reader.known);
  return done;
}
