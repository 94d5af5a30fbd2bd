#include "master/output/report/inspection_report.h"

#include "master/input/sheets/names.h"
#include "master/output/report/table.h"

#include <string.h>

static const char *const USES[] = {
    [COLUMN_READ] = "read", [COLUMN_HARMLESS] = "harmless", [COLUMN_UNREAD] = "unread"};

static void add_row(Table *table, const ColumnEntry *entry) {
  const char *sample = entry->sample ? entry->sample : "";
  table_add_format(table, "%s%s%s", entry->owner ? entry->owner : "", entry->owner ? " " : "", entry->title);
  if (entry->use == COLUMN_UNREAD)
    table_add(table, "NOT READ");
  else
    table_add_format(table, "%s%s", entry->use == COLUMN_HARMLESS ? "harmless: " : "", entry->meaning);
  table_add(table, *entry->unit.text ? entry->unit.text : "-");
  table_add_format(table, "%.*s%s", quoted_length(sample), sample,
                   !*sample                        ? "-"
                   : sample[quoted_length(sample)] ? "..."
                                                   : "");
}

void write_columns(const Ledger *ledger, FILE *out) {
  static const char *const HEADINGS[] = {"column", "read as", "unit", "sample"};
  const ColumnEntry *entries = ledger->columns.items;
  for (size_t first = 0, end = 0; first < ledger->columns.count; first = end) {
    write_printable(entries[first].file, out);
    fputc('\n', out);
    Table table = table_headed(HEADINGS, LENGTH(HEADINGS));
    for (; end < ledger->columns.count && strcmp(entries[end].file, entries[first].file) == 0; end++)
      add_row(&table, &entries[end]);
    table_finish(&table, out);
    fputc('\n', out);
  }
}

static void write_count(size_t count, const char *noun, FILE *out) {
  if (count)
    fprintf(out, ", %zu %s%s", count, noun, plural(count, "s"));
}

static void write_database(const PrefixBook *database, FILE *out) {
  static const char *const HEADINGS[] = {"area", "routers", "border routers", "cables", "kind"};
  fprintf(out, "%s, as %s: %zu %s%s, %zu prefix%s\n", database->protocol, database->syntax,
          database->lsa_count, strcmp(database->protocol, "OSPF") == 0 ? "LSA" : "LSP",
          plural(database->lsa_count, "s"), database->entries.count, plural(database->entries.count, "es"));
  if (database->replaced_count || database->aged_count)
    fprintf(out, "Not counted: %zu that repeat others or are older, and %zu that have aged out.\n",
            database->replaced_count, database->aged_count);
  if (database->fixed_count || database->held_count)
    fprintf(out,
            "The same in each scenario: %zu announced without a reason in the database, and %zu held back.\n",
            database->fixed_count, database->held_count);
  Table table = table_headed(HEADINGS, LENGTH(HEADINGS));
  FOR_EACH (area, database->areas) {
    if (!area->routers)
      continue;
    table_add(&table, area->name);
    table_add_count(&table, area->routers);
    table_add_count(&table, area->borders);
    table_add_count(&table, area->cables);
    table_add(&table, area == database->areas.items ? "backbone" : area->is_stub ? "stub" : "-");
  }
  table_finish(&table, out);
  fputc('\n', out);
}

static void put_database(Writer *json, const PrefixBook *database) {
  begin_object(json, "database");
  put_text(json, "protocol", database->protocol);
  put_text(json, "syntax", database->syntax);
  put_count(json, "lsas", database->lsa_count);
  put_count(json, "older_copies", database->replaced_count);
  put_count(json, "aged_out", database->aged_count);
  put_count(json, "prefixes", database->entries.count);
  put_count(json, "fixed_summaries", database->fixed_count);
  put_count(json, "held_back", database->held_count);
  begin_array(json, "areas");
  FOR_EACH (area, database->areas) {
    if (!area->routers)
      continue;
    begin_object(json, NULL);
    put_text(json, "name", area->name);
    put_count(json, "routers", area->routers);
    put_count(json, "border_routers", area->borders);
    put_count(json, "cables", area->cables);
    put_bool(json, "stub", area->is_stub);
    end_object(json);
  }
  end_array(json);
  end_object(json);
}

static void write_text(const void *result, FILE *out) {
  const Inspection *inspection = result;
  if (inspection->database)
    write_database(inspection->database, out);
  write_columns(inspection->ledger, out);
  fprintf(out, "%zu switch%s, %zu cable%s", inspection->switches, plural(inspection->switches, "es"),
          inspection->cables, plural(inspection->cables, "s"));
  write_count(inspection->parts, "part", out);
  write_count(inspection->lans, "LAN", out);
  write_count(inspection->hosts, "host", out);
  write_count(inspection->bundles, "bundle", out);
  write_count(inspection->groups, "group", out);
  write_count(inspection->exits, "exit", out);
  write_count(inspection->destinations, "external destination", out);
  if (inspection->classes)
    fprintf(out, " in %zu class%s", inspection->classes, plural(inspection->classes, "es"));
  write_count(inspection->demands, "demand", out);
  write_count(inspection->periods, "period", out);
  fputs(inspection->ledger->omitted.count || inspection->database ? "\n" : "\nNo row is left out.\n", out);
  FOR_EACH (rows, inspection->ledger->omitted) {
    fputs("Left out of ", out);
    write_printable(rows->file, out);
    fprintf(out, ": %zu row%s %s.\n", rows->count, plural(rows->count, "s"), rows->reason);
  }
}

static void write_rows(const void *result, Writer *writer) {
  FOR_EACH (entry, ((const Inspection *)result)->ledger->columns) {
    begin_object(writer, NULL);
    put_text(writer, "file", entry->file);
    put_text(writer, "owner", entry->owner);
    put_text(writer, "title", entry->title);
    put_text(writer, "use", USES[entry->use]);
    put_text(writer, "meaning", entry->meaning);
    put_text(writer, "unit", *entry->unit.text ? entry->unit.text : NULL);
    put_text(writer, "sample", entry->sample);
    end_object(writer);
  }
}

static void write_members(const void *result, Writer *json) {
  const Inspection *inspection = result;
  begin_array(json, "columns");
  write_rows(result, json);
  end_array(json);
  put_count(json, "switches", inspection->switches);
  put_count(json, "cables", inspection->cables);
  put_count(json, "parts", inspection->parts);
  put_count(json, "hosts", inspection->hosts);
  put_count(json, "lans", inspection->lans);
  put_count(json, "bundles", inspection->bundles);
  put_count(json, "groups", inspection->groups);
  put_count(json, "exits", inspection->exits);
  put_count(json, "destinations", inspection->destinations);
  put_count(json, "classes", inspection->classes);
  put_count(json, "demands", inspection->demands);
  put_count(json, "periods", inspection->periods);
  if (inspection->database)
    put_database(json, inspection->database);
  else
    put_null(json, "database");
  begin_array(json, "left_out");
  FOR_EACH (rows, inspection->ledger->omitted) {
    begin_object(json, NULL);
    put_text(json, "file", rows->file);
    put_count(json, "rows", rows->count);
    put_text(json, "reason", rows->reason);
    end_object(json);
  }
  end_array(json);
}

const Views INSPECTION_VIEWS = {write_text, write_members, write_rows};
