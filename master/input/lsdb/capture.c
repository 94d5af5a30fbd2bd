#include "master/input/lsdb/capture.h"

#include "common/network/topology.h"

enum { LARGEST_OSPF_COST = 0xFFFF, LARGEST_NARROW_METRIC = 63 };

void capture_release(Capture *capture) {
  interner_release(&capture->names);
  interner_release(&capture->sources);
  RELEASE(capture->instances);
  RELEASE(capture->lsas);
  RELEASE(capture->entries);
  RELEASE(capture->hostnames);
  RELEASE(capture->remarks);
}

// It frees the message.
static bool fail(Capture *capture, uint32_t line, char *message, const char *command) {
  if (!capture->has_failed) {
    bad_input(capture->error, "%s%s%s", message, command ? "; give the output of " : "",
              command ? command : "");
    if (line)
      error_prefix(capture->error, "%s:%u: ", capture->file, line);
    else
      error_prefix(capture->error, "%s: ", capture->file);
  }
  capture->has_failed = true;
  free(message);
  return false;
}

bool capture_refuse(Capture *capture, uint32_t line, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *message = format_string_from(format, arguments);
  va_end(arguments);
  return fail(capture, line, message, NULL);
}

bool refuse_fragment(Capture *capture, uint32_t line, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *message = format_string_from(format, arguments);
  va_end(arguments);
  return fail(capture, line, message, database_command(capture->dialect, capture->protocol));
}

uint32_t capture_name(Capture *capture, Slice name, uint32_t line) {
  if (name.length > LONGEST_NAME) {
    capture_refuse(capture, line, "the name '%.*s...' is longer than the limit of %d bytes",
                   slice_quoted_length(name), name.start, LONGEST_NAME);
    return NO_NAME;
  }
  if (!is_system_id(name))
    return name.length ? intern(&capture->names, name.start, name.length) : NO_NAME;
  char id[sizeof "0000.0000.0000"];
  for (size_t i = 0; i < name.length; i++)
    id[i] = lower_case(name.start[i]);
  return intern(&capture->names, id, name.length);
}

static uint32_t current_instance(Capture *capture, uint32_t line) {
  uint32_t last = capture->lsas.count ? last_lsa(capture)->instance : NO_HANDLE;
  if (last != NO_HANDLE &&
      memcmp(&capture->instances.items[last].source, &capture->source, sizeof(Source)) == 0)
    return last;
  uint32_t instance = intern(&capture->sources, &capture->source, sizeof(Source));
  if (instance == capture->instances.count)
    PUSH(capture->instances,
         (Instance){capture->source, capture->command, line, .dialect = capture->dialect});
  return instance;
}

Lsa *add_lsa(Capture *capture, LsaType type, uint32_t area, uint32_t line) {
  PUSH(capture->lsas,
       (Lsa){type, area, .instance = current_instance(capture, line), .listing = capture->listing,
             .line = line, .first_entry = (uint32_t)capture->entries.count,
             .dialect = (uint8_t)capture->dialect});
  return last_lsa(capture);
}

void drop_lsa(Capture *capture) {
  capture->entries.count = POP(capture->lsas).first_entry;
  while (capture->remarks.count && LAST(capture->remarks).lsa == capture->lsas.count)
    capture->remarks.count--;
}

static void check_metric(Capture *capture, uint32_t metric, uint32_t largest, uint32_t line) {
  if (metric > largest)
    capture_refuse(capture, line, "the metric %u is above %u, the largest that its field holds", metric,
                   largest);
}

static uint32_t largest_metric(const Entry *entry) {
  if (entry->is_narrow)
    return LARGEST_NARROW_METRIC;
  if (entry->kind == ENTRY_PREFIX)
    return UINT32_MAX;
  return entry->kind == ENTRY_NEIGHBOUR ? LARGEST_WIDE_METRIC : LARGEST_OSPF_COST;
}

void add_entry(Capture *capture, Entry entry) {
  check_metric(capture, entry.metric, largest_metric(&entry), entry.line);
  if (entry.kind == ENTRY_STUB && !length_of_mask(entry.detail, &(uint32_t){0}))
    capture_refuse(capture, entry.line, "%s is no network mask", address_text(entry.detail).text);
  if (entry.kind == ENTRY_VIRTUAL)
    add_remark(capture, REMARK_VIRTUAL_LINK, entry.line);
  PUSH(capture->entries, entry);
  last_lsa(capture)->entry_count++;
}

void set_lsa_metric(Capture *capture, uint32_t metric, uint32_t line) {
  check_metric(capture, metric, LARGEST_WIDE_METRIC, line);
  last_lsa(capture)->metric = metric;
}

void set_lsa_age(Capture *capture, uint32_t age) {
  enum { DO_NOT_AGE = 0x8000 }; // RFC 1793
  Lsa *lsa = last_lsa(capture);
  lsa->age = age & ~(uint32_t)DO_NOT_AGE;
  lsa->is_aged = lsa->age >= OSPF_MAX_AGE;
}

bool add_neighbour(Capture *capture, Slice id, uint32_t metric, bool is_narrow, uint32_t line) {
  Slice system;
  uint32_t pseudonode;
  if (!split_node_id(id, &system, &pseudonode))
    return false;
  add_entry(capture, (Entry){ENTRY_NEIGHBOUR, capture_name(capture, system, line), pseudonode, metric, line,
                             .is_narrow = is_narrow});
  return true;
}

// Some routers print all of a narrow metric's byte, whose two high bits are flags (RFC 5302).
void add_prefix(Capture *capture, Prefix prefix, uint32_t metric, bool is_narrow, bool is_down,
                uint32_t line) {
  enum { EXTERNAL_BIT = 0x40, DOWN_BIT = 0x80 };
  if (is_narrow && metric <= UINT8_MAX) {
    if (metric & EXTERNAL_BIT)
      add_remark(capture, REMARK_EXTERNAL_METRIC, line);
    is_down |= (metric & DOWN_BIT) != 0;
    metric &= LARGEST_NARROW_METRIC;
  }
  add_entry(capture, (Entry){ENTRY_PREFIX, prefix.address, prefix.length, metric, line,
                             .is_narrow = is_narrow, .is_down = is_down});
}

void add_remark(Capture *capture, RemarkKind kind, uint32_t line) {
  Lsa *lsa = last_lsa(capture);
  if (!(lsa->remarks & 1U << kind))
    PUSH(capture->remarks, (Remark){kind, (uint32_t)capture->lsas.count - 1, line});
  lsa->remarks |= 1U << kind;
}

void note_near_miss(Capture *capture, NearMiss kind, uint32_t line) {
  if (!capture->near_misses[kind].line)
    capture->near_misses[kind] = (Sighting){line, capture->dialect, capture->protocol};
}

void note_headers(Capture *capture, LsaType type, uint32_t line) {
  note_near_miss(capture, NEAR_MISS_HEADERS, line);
  if (type < LENGTH(capture->listed_at) && !capture->listed_at[type])
    capture->listed_at[type] = line;
}
