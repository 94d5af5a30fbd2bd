#include "tests/master/input/lsdb/cases.h"

#include "common/base/input.h"
#include "tests/unit.h"

static const char *router_name(const Lsdb *lsdb, uint32_t router) {
  const LsdbRouter *entry = &lsdb->routers.items[router];
  return entry->hostname ? entry->hostname : entry->id;
}

static void describe_adjacency(FILE *out, const Lsdb *lsdb, const LsdbAdjacency *link) {
  const char *neighbour = link->neighbour == NO_HANDLE ? "?"
                          : link->leads_to_lan         ? lsdb->lans.items[link->neighbour].name
                                                       : router_name(lsdb, link->neighbour);
  fprintf(out, " >%s %u%s", neighbour, link->metric, link->is_unusable ? " unusable" : "");
  if (link->address)
    fprintf(out, " from %s", address_text(link->address).text);
  if (link->remote_address)
    fprintf(out, " to %s", address_text(link->remote_address).text);
  if (link->local_id)
    fprintf(out, " ids %u %u", link->local_id, link->remote_id);
}

static void describe_presence(FILE *out, const Lsdb *lsdb, const LsdbPresence *presence) {
  fprintf(out, " %s@%u%s%s%s%s:", router_name(lsdb, presence->router), presence->area,
          presence->is_asbr ? " asbr" : "", presence->refuses_externals ? " stub" : "",
          presence->is_attached ? " attached" : "", presence->is_overloaded ? " overloaded" : "");
  size_t count = 0;
  FOR_EACH (link, lsdb->adjacencies)
    if (&lsdb->presences.items[link->presence] == presence) {
      fputs(count++ ? "," : "", out);
      describe_adjacency(out, lsdb, link);
    }
  fputc(';', out);
}

// It starts with a space.
static char *describe(const Lsdb *lsdb) {
  static const char *const KINDS[] = {"own", "summary", "asbr", "e1", "e2"};
  char *text;
  size_t size;
  FILE *out = open_memory_stream(&text, &size);
  FOR_EACH (presence, lsdb->presences)
    describe_presence(out, lsdb, presence);
  FOR_EACH (lan, lsdb->lans) {
    fprintf(out, " %s@%u", lan->name, lan->area);
    if (lan->subnet.length)
      fprintf(out, " %s", prefix_text(lan->subnet).text);
    fputs(" =", out);
    for (uint32_t i = 0; i < lan->member_count; i++)
      fprintf(out, " %s", router_name(lsdb, lsdb->lan_members.items[lan->first_member + i]));
    fputc(';', out);
  }
  FOR_EACH (prefix, lsdb->prefixes) {
    PrefixText spelled = prefix_text(prefix->prefix);
    fprintf(out, " %s %s@%u %s %u;", KINDS[prefix->kind], router_name(lsdb, prefix->router), prefix->area,
            prefix->kind == LSDB_ASBR_SUMMARY ? router_name(lsdb, prefix->asbr) : spelled.text,
            prefix->metric);
  }
  close_memory_stream(out);
  return text;
}

static void check_reading(LsdbCase expected, Lsdb *lsdb) {
  Warnings warnings = {0};
  Error error = {0};
  bool is_read = read_lsdb("t", expected.text, &(Intake){.warnings = &warnings}, lsdb, &error);
  char *description = is_read ? describe(lsdb) : copy_string(" refused");
  const char *message = !is_read ? error.message : warnings.count ? warnings.items[0] : "";
  if (strcmp(description + 1, expected.description ? expected.description : "refused") != 0 ||
      (expected.message ? !strstr(message, expected.message) : *message) || (is_read && warnings.count > 1))
    fail_msg("%s\ngave%s\nand %zu warnings: %s", expected.text, description, warnings.count, message);
  free(description);
  FOR_EACH (warning, warnings)
    free(*warning);
  RELEASE(warnings);
  error_clear(&error);
}

void check_lsdb_case(LsdbCase expected) {
  Lsdb lsdb = {0};
  check_reading(expected, &lsdb);
  lsdb_release(&lsdb);
}

char *seed_text(const char *name) {
  char *path = format_string("tests/fuzz/seeds/lsdb/%s", name);
  Bytes content = {0};
  assert_true(read_input(path, &content, &(Error){0}));
  free(path);
  return (char *)content.items;
}

void check_seed(const char *name, const char *description, const char *syntax, const char *part_of_command) {
  char *text = seed_text(name);
  Lsdb lsdb = {0};
  assert_true(looks_like_lsdb(text));
  check_reading((LsdbCase){text, description, NULL}, &lsdb);
  assert_string_equal(lsdb.syntax, syntax);
  assert_non_null(strstr(lsdb.command, part_of_command));
  assert_int_equal(lsdb.protocol, *name == 'o' ? LSDB_OSPF : LSDB_ISIS);
  assert_string_equal(address_text(lsdb.routers.items[0].router_id).text, "1.1.1.1");
  lsdb_release(&lsdb);
  free(text);
}
