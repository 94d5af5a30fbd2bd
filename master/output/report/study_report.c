#include "master/output/report/study_report.h"

#include "master/output/report/number_text.h"

#include <string.h>

static char *join_names(const Topology *topology, SwitchSet switches, bool wants_labels,
                        const char *separator) {
  Bytes text = {0};
  FOR_EACH (at, switches) {
    const Switch *node = &topology->switches.items[*at];
    const char *name = wants_labels ? node->label : node->id;
    bytes_append(&text, separator, at == switches.items ? 0 : strlen(separator));
    bytes_append(&text, name, strlen(name));
  }
  PUSH(text, 0);
  return (char *)text.items;
}

static char *prefix_name(const Topology *topology, uint32_t prefix) {
  if (is_external_target(topology, prefix))
    return copy_string(topology->bgp->names.items[prefix - topology->switches.count]);
  return copy_string(prefix_text(prefix_target(topology, prefix)->prefix).text);
}

char *labels_of(const Topology *topology, SwitchSet switches, uint32_t prefix) {
  return prefix ? prefix_name(topology, prefix) : join_names(topology, switches, true, ",");
}
char *identifiers_of(const Topology *topology, SwitchSet switches, uint32_t prefix) {
  return prefix ? prefix_name(topology, prefix) : join_names(topology, switches, false, ",");
}

char *destination_text(const Topology *topology, SwitchSet destination, uint32_t prefix) {
  if (prefix)
    return prefix_name(topology, prefix);
  char *labels = join_names(topology, destination, true, ", ");
  if (destination.count == 1)
    return labels;
  char *text = format_string("any of %s", labels);
  free(labels);
  return text;
}

FailureSource study_failure_source(const Study *study, Rational fail) {
  size_t own_count = study->graph->own_fail_count;
  if (!own_count)
    return FAILS_BY_FLAG;
  return fail == RATIONAL_ZERO || own_count == study->topology->links.count ? FAILS_OWN
                                                                            : FAILS_OWN_OR_BY_FLAG;
}

char *title_of_model(const Study *study, const ModelParameters *parameters) {
  const Topology *topology = study->topology;
  char *title = NULL;
  size_t size = 0;
  FILE *out = open_memory_stream(&title, &size);
  char *destination = destination_text(topology, parameters->traffic.to, parameters->traffic.prefix);
  fprintf(out, "%s to %s, ", parameters->scheme->name, destination);
  FailureSource source = study_failure_source(study, parameters->fail);
  Numeral fail =
      number_for_people(number_from_rational(topology->rationals, parameters->fail, study->precision));
  if (source == FAILS_OWN)
    fputs("each link's own failure probability", out);
  else
    fprintf(out, "fail %s%s", study->open_fail && parameters->fail == study->open_fail ? "p" : fail.text,
            source == FAILS_BY_FLAG ? "" : " or a link's own");
  if (parameters->max_failures != NO_BOUND)
    fprintf(out, ", max failures %s", count_text(parameters->max_failures).text);
  close_memory_stream(out);
  free(destination);
  return title;
}

void put_task(Writer *writer, const Study *study, const ModelParameters *parameters,
              const Analysis *analysis) {
  const Topology *topology = study->topology;
  char *labels = labels_of(topology, parameters->traffic.to, parameters->traffic.prefix);
  char *identifiers = identifiers_of(topology, parameters->traffic.to, parameters->traffic.prefix);
  put_text(writer, "scheme", parameters->scheme->name);
  put_text(writer, "to", labels);
  put_text(writer, "to_id", identifiers);
  put_number(writer, "fail", number_from_rational(topology->rationals, parameters->fail, study->precision));
  put_count(writer, "failing_links", analysis->failing_link_count);
  free(labels);
  free(identifiers);
}

void put_bound(Writer *writer, const char *key, uint32_t bound) {
  if (bound == NO_BOUND)
    put_null(writer, key);
  else
    put_count(writer, key, bound);
}

void write_note_on_failures(size_t failing_link_count, FILE *out) {
  if (!failing_link_count)
    fputs("No link can fail here; --fail gives the probability.\n", out);
}
