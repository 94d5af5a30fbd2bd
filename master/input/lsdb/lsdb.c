// Reads a log into a capture, checks that it is one whole database, and builds that.
#include "common/network/topology.h"
#include "master/input/lsdb/remarks.h"
#include "master/input/lsdb/steps.h"
#include "master/input/lsdb/text_reader.h"

static const char *const NEAR_MISSES[NEAR_MISS_COUNT] = {
    [NEAR_MISS_COMMAND] = "this command printed no database",
    [NEAR_MISS_HEADING] = "the database is empty, or missing from the capture",
    [NEAR_MISS_COUNTS] = "the capture only counts the LSAs",
    [NEAR_MISS_OSPFV3] = "this is a database of OSPFv3, and only OSPFv2 and IS-IS are read",
    [NEAR_MISS_HEADERS] = "the capture has only the database's headers, and not the links",
    [NEAR_MISS_JUNOS_DETAIL] = "the capture lacks the LSPs' flags and TLVs",
    [NEAR_MISS_VENDOR_JSON] = "this vendor's JSON is not read, but its text is",
    [NEAR_MISS_FRR_ISIS_JSON] = "FRR's JSON for IS-IS repeats keys and so loses links, but its text is read",
};

// The message about a sighting gives the commands of its router. Returns its line.
static uint32_t go_to(Capture *capture, Sighting sighting) {
  capture->dialect = sighting.dialect;
  capture->protocol = sighting.protocol;
  return sighting.line;
}

static bool check_for_gaps(Capture *capture) {
  for (const Gap *gap = capture->gaps; gap < capture->gaps + LENGTH(capture->gaps); gap++) {
    if (gap->total)
      return refuse_fragment(capture, go_to(capture, gap->at),
                             "the capture is cut short: it has %u of these %u LSPs", gap->count, gap->total);
    if (gap->at.line)
      return refuse_fragment(capture, go_to(capture, gap->at),
                             "the capture is cut short: this LSA's header is incomplete");
  }
  return true;
}

static bool explain_absence(Capture *capture) {
  for (size_t kind = NEAR_MISS_COUNT; kind--;) {
    if (kind == NEAR_MISS_HEADING && capture->lsas.count)
      return refuse_fragment(capture, capture->lsas.items[0].line, "all of the database has aged out");
    if (capture->near_misses[kind].line)
      return refuse_fragment(capture, go_to(capture, capture->near_misses[kind]), "%s", NEAR_MISSES[kind]);
  }
  return refuse_fragment(capture, 0, "there is no link-state database");
}

static bool choose_protocol(Capture *capture) {
  const Lsa *firsts[2] = {NULL, NULL};
  bool has_live_lsa = false;
  FOR_EACH (lsa, capture->lsas) {
    LsdbProtocol protocol = lsa->type == LSA_ISIS ? LSDB_ISIS : LSDB_OSPF;
    if (!firsts[protocol]) {
      firsts[protocol] = lsa;
      go_to(capture, (Sighting){lsa->line, lsa->dialect, protocol});
    }
    has_live_lsa |= !lsa->is_aged;
  }
  if (firsts[LSDB_OSPF] && firsts[LSDB_ISIS])
    return capture_refuse(
        capture, 0, "there are databases of both OSPF, from line %u, and IS-IS, from line %u; give only one",
        firsts[LSDB_OSPF]->line, firsts[LSDB_ISIS]->line);
  return has_live_lsa || explain_absence(capture);
}

static bool check_size(Capture *capture, const Lsdb *lsdb) {
  if (lsdb->routers.count + lsdb->lans.count > MOST_NODES)
    return capture_refuse(capture, 0, "there are more nodes than the limit of %d", MOST_NODES);
  return lsdb->adjacencies.count + lsdb->lan_members.count <= MOST_LINKS ||
         capture_refuse(capture, 0, "there are more one-way links than the limit of %d", MOST_LINKS);
}

// A list of headers shows that the database has LSAs which were then not printed.
static void warn_of_unprinted_types(const Capture *capture, const Intake *intake, const char *command) {
  static const char *const NAMES[] = {
      [LSA_SUMMARY] = "summary", [LSA_ASBR_SUMMARY] = "ASBR-summary", [LSA_EXTERNAL] = "external"};
  unsigned printed = 0;
  FOR_EACH (lsa, capture->lsas)
    printed |= 1U << lsa->type;
  for (LsaType type = LSA_SUMMARY; capture->protocol == LSDB_OSPF && type <= LSA_EXTERNAL; type++)
    if (capture->listed_at[type] && !(printed & 1U << type))
      intake_warn(intake,
                  "%s:%u: the capture has only the headers of the %s LSAs, so they are left out; give the "
                  "output of %s",
                  capture->file, capture->listed_at[type], NAMES[type], command);
}

static bool build(Capture *capture, const Intake *intake, Lsdb *lsdb) {
  if (capture->has_failed || !check_for_gaps(capture) || !choose_protocol(capture))
    return false;
  lsdb->protocol = capture->protocol;
  lsdb->syntax = dialect_name(capture->dialect);
  lsdb->command = database_command(capture->dialect, capture->protocol);
  bool is_isis = lsdb->protocol == LSDB_ISIS;
  if (!choose_instances(capture, intake) || (is_isis && !resolve_names(capture)) ||
      !keep_newest(capture, lsdb))
    return false;
  if (!lsdb->lsa_count && lsdb->aged_count)
    return refuse_fragment(capture, 0, "all of the database has aged out");
  if (!(is_isis ? build_isis(capture, lsdb) : build_ospf(capture, lsdb)) || !check_size(capture, lsdb))
    return false;
  warn_of_unprinted_types(capture, intake, lsdb->command);
  warn_of_remarks(capture, intake);
  return true;
}

bool read_lsdb(const char *file, const char *text, const Intake *intake, Lsdb *lsdb, Error *error) {
  Capture capture = {file, .error = error};
  intern(&capture.names, "", 0);
  read_log(&capture, text);
  bool done = build(&capture, intake, lsdb);
  capture_release(&capture);
  return done;
}

void lsdb_release(Lsdb *lsdb) {
  RELEASE(lsdb->routers);
  RELEASE(lsdb->presences);
  RELEASE(lsdb->lans);
  RELEASE(lsdb->lan_members);
  RELEASE(lsdb->adjacencies);
  RELEASE(lsdb->prefixes);
  arena_release(&lsdb->names);
  *lsdb = (Lsdb){0};
}
