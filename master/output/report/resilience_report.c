// The answer of `resilience`, as text, JSON and CSV.
#include "master/output/report/number_text.h"
#include "master/output/report/study_report.h"
#include "master/output/report/text.h"

#include <inttypes.h>

static const char *label_of(const Topology *topology, SwitchIndex at) {
  return topology->switches.items[at].label;
}

static void write_port(const Topology *topology, SwitchIndex at, uint32_t port, FILE *out) {
  const char *name = topology_port_name(topology, at, port);
  fputs("port ", out);
  write_printable(name ? name : count_text(port).text, out);
}

static void write_link(const Topology *topology, SwitchIndex from, LinkIndex link, FILE *out) {
  write_port(topology, from, topology->links.items[link].from_port, out);
  fputs(" to ", out);
  write_printable(label_of(topology, topology->links.items[link].to), out);
}

// `separator` goes between the lines.
static void write_trip(const Topology *topology, const LostTrip *trip, const char *separator, FILE *out) {
  fputs("enters at ", out);
  write_printable(label_of(topology, trip->hops.items->at), out);
  if (trip->ingress_port) {
    fputs(", ", out);
    write_port(topology, trip->hops.items->at, trip->ingress_port, out);
  }
  size_t down = 0;
  FOR_EACH (hop, trip->hops) {
    fputs(separator, out);
    write_printable(label_of(topology, hop->at), out);
    fputs(": ", out);
    for (uint32_t i = 0; i < hop->down_count; i++) {
      write_link(topology, hop->at, trip->down.items[down++], out);
      fputs(" is down; ", out);
    }
    if (hop->taken != NO_LINK) {
      fputs("takes ", out);
      write_link(topology, hop->at, hop->taken, out);
    }
  }
  if (trip_loops(trip))
    fprintf(out, "%sand so on for ever: from here it cannot reach the destination", separator);
  else
    fputs("has no port to take, and drops the packet", out);
}

static void write_resilience(const Study *study, size_t task, const Analysis *analysis, FILE *out) {
  ModelParameters parameters = study_parameters(study, task);
  uint32_t lossy = analysis->resilience.least_lossy_bound;
  char *destination = destination_text(study->topology, parameters.traffic.to, parameters.traffic.prefix);
  fprintf(out, "%s to ", parameters.scheme->name);
  write_printable(destination, out);
  free(destination);
  if (lossy == NO_BOUND)
    fputs(" survives any number of failures.\n", out);
  else if (lossy)
    fprintf(out, " survives %" PRIu32 " failure%s.\n", lossy - 1, plural(lossy - 1, "s"));
  else
    fputs(" loses packets even with no failure.\n", out);
  write_note_on_failures(analysis->failing_link_count, out);
  if (!analysis->resilience.witness.hops.count)
    return;
  if (lossy == NO_BOUND)
    fputs("But with no bound, links that are always down trap this packet:\n  ", out);
  else
    fprintf(out, "With %" PRIu32 " failure%s, this packet is lost:\n  ", lossy, plural(lossy, "s"));
  write_trip(study->topology, &analysis->resilience.witness, "\n  ", out);
  fputc('\n', out);
}

static void write_text(const void *answer, FILE *out) {
  const StudyResult *result = answer;
  for (size_t task = 0; task < study_size(result->study); task++) {
    fputs(task ? "\n" : "", out);
    write_resilience(result->study, task, &result->analyses[task], out);
  }
}

static void put_port(Writer *json, const Topology *topology, SwitchIndex at, uint32_t port) {
  const char *name = topology_port_name(topology, at, port);
  put_count(json, "port", port);
  if (name)
    put_text(json, "port_name", name);
}

static void put_link(Writer *json, const char *key, const Topology *topology, SwitchIndex from,
                     LinkIndex link) {
  if (link == NO_LINK) {
    put_null(json, key);
    return;
  }
  begin_object(json, key);
  put_port(json, topology, from, topology->links.items[link].from_port);
  put_text(json, "to", label_of(topology, topology->links.items[link].to));
  end_object(json);
}

static void put_hops(Writer *json, const Topology *topology, const LostTrip *trip) {
  size_t down = 0;
  begin_array(json, "trip");
  FOR_EACH (hop, trip->hops) {
    begin_object(json, NULL);
    put_text(json, "switch", label_of(topology, hop->at));
    begin_array(json, "down");
    for (uint32_t i = 0; i < hop->down_count; i++)
      put_link(json, NULL, topology, hop->at, trip->down.items[down++]);
    end_array(json);
    put_link(json, "takes", topology, hop->at, hop->taken);
    end_object(json);
  }
  end_array(json);
}

static void put_witness(Writer *json, const Topology *topology, const Resilience *resilience) {
  const LostTrip *trip = &resilience->witness;
  if (!trip->hops.count) {
    put_null(json, "witness");
    return;
  }
  begin_object(json, "witness");
  put_bound(json, "max_failures", resilience->least_lossy_bound);
  begin_object(json, "ingress");
  put_text(json, "switch", label_of(topology, trip->hops.items->at));
  put_port(json, topology, trip->hops.items->at, trip->ingress_port);
  end_object(json);
  put_hops(json, topology, trip);
  put_text(json, "outcome", trip_loops(trip) ? "loops" : "dropped");
  end_object(json);
}

static void put_witness_as_text(Writer *csv, const Topology *topology, const Resilience *resilience) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memory_stream(&text, &size);
  if (resilience->witness.hops.count)
    write_trip(topology, &resilience->witness, ". ", out);
  close_memory_stream(out);
  put_text(csv, "witness", text);
  free(text);
}

typedef void WitnessView(Writer *writer, const Topology *topology, const Resilience *resilience);

static void put_results(Writer *writer, const StudyResult *result, WitnessView *view) {
  for (size_t task = 0; task < study_size(result->study); task++) {
    ModelParameters parameters = study_parameters(result->study, task);
    const Resilience *resilience = &result->analyses[task].resilience;
    uint32_t lossy = resilience->least_lossy_bound;
    begin_object(writer, NULL);
    put_task(writer, result->study, &parameters, &result->analyses[task]);
    put_count(writer, "unreachable", resilience->unreachable_count);
    put_bound(writer, "resilience", lossy && lossy != NO_BOUND ? lossy - 1 : NO_BOUND);
    put_bool(writer, "unbounded", lossy == NO_BOUND);
    view(writer, result->study->topology, resilience);
    end_object(writer);
  }
}

static void write_members(const void *answer, Writer *json) {
  begin_array(json, "results");
  put_results(json, answer, put_witness);
  end_array(json);
}

static void write_rows(const void *answer, Writer *csv) { put_results(csv, answer, put_witness_as_text); }

const Views RESILIENCE_VIEWS = {write_text, write_members, write_rows};
