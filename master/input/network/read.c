// Chooses the generator or the reader.
#include "master/input/network/network.h"

#include "common/base/input.h"
#include "common/routing/areas.h"
#include "master/input/formats/link_list.h"
#include "master/input/formats/readers.h"
#include "master/input/lsdb/lsdb.h"
#include "master/input/network/candidate_edges.h"
#include "master/input/network/candidate_sheet.h"
#include "master/input/network/generators.h"
#include "master/input/network/nearest_cables.h"
#include "master/input/network/settings.h"
#include "master/input/routers/database.h"
#include "master/input/routers/folder.h"
#include "master/input/sheets/end_columns.h"
#include "master/input/workbook/sheet_file.h"

#include <string.h>

static NetworkInput *keep_if(bool done, NetworkInput *network) {
  if (done)
    return network;
  network_input_free(network);
  return NULL;
}

static bool refuse_column_flags(const char *source, const NetworkOptions *options, Error *error) {
  return (!options->ends.text && !options->columns.text) ||
         bad_input(error, "%s: %s is for a link list, and this is none", source,
                   options->ends.text ? "--ends" : "--columns");
}

static bool read_text(Draft *draft, const SheetText *text) {
  if (!text->text[strspn(text->text, " \t\n")])
    return draft_refuse(draft, 0, "the %s is empty", text->is_typed ? "sheet" : "file");
  Reader *reader = text->is_typed ? read_link_list : reader_by_extension(draft->file);
  reader = reader ? reader : reader_by_content(text->text);
  if (reader == read_link_list)
    return read_link_sheet(draft, text);
  return refuse_column_flags(draft->file, draft->options, draft->error) && reader(draft, text->text);
}

// Distances slow the reading, so they are kept only if needed. A graph shows that only once it is read.
static bool fill_draft(Draft *draft, const SheetText *text) {
  size_t warning_count = draft->network->warnings.count;
  if (!read_text(draft, text))
    return false;
  if (draft->wants_distances || !has_rate_per_length(draft))
    return true;
  while (draft->network->warnings.count > warning_count)
    free(POP(draft->network->warnings));
  sheet_file_release(&draft->network->demands);
  draft_release(draft);
  *draft = (Draft){draft->file, draft->options, draft->network, draft->error, .wants_distances = true};
  return read_text(draft, text);
}

// In a workbook, a sheet of demands or of next hops has two ends too, but nothing that only links have.
static bool lists_links(Sheet *sheet, void *ends) {
  UnitName unit;
  bool has_traffic = false;
  bool has_link_figure = false;
  for (size_t column = 0; column < sheet_width(sheet); column++) {
    const char *title = sheet_heading(sheet, column);
    has_traffic |= title_matches(title, "volume|demand|traffic|next_hop", &unit);
    has_link_figure |= resembles_figure(title) || contains_any(title, "capacity|metric|cost|srlg|km");
  }
  return (!has_traffic || has_link_figure) && has_ends(sheet, ends);
}

static NetworkInput *start_network(const char *source, const NetworkOptions *options, Error *error) {
  NetworkInput *network = network_input_new(source);
  network->intake.rules = options->rules;
  network->intake.ledger = options->ledger;
  network->has_lengths = options->length;
  network->needs_volumes = options->extras & WITH_TRAFFIC && !(options->extras & ONLY_TO_SHOW);
  network->intake.pipes = options->pipes;
  return keep_if(read_default_lifetime(network->rationals, options->cuts_per_1000km, options->mttr,
                                       &network->default_lifetime, error),
                 network);
}

static bool edit_draft(Assembly *assembly) {
  const NetworkOptions *options = assembly->draft->options;
  return apply_settings(assembly) &&
         (!options->candidates || read_candidate_sheet(assembly, options->candidates)) &&
         (!options->nearest_count || make_up_nearest_cables(assembly, options->nearest_count));
}

static DraftEditor *editor_for(const NetworkOptions *options) {
  return options->settings.count || options->candidates || options->nearest_count ? edit_draft : NULL;
}

static bool wants_distances(const NetworkOptions *options) {
  return options->cuts_per_1000km || options->nearest_count;
}

static bool read_database(Draft *draft, const char *text) {
  NetworkInput *network = draft->network;
  if (!refuse_column_flags(draft->file, draft->options, draft->error) ||
      !assemble_database(draft, text, editor_for(draft->options)))
    return false;
  RoutingGraph *graph = routing_graph_new(network->topology);
  bool fits = can_add_metrics(graph);
  routing_graph_free(graph);
  return fits || draft_refuse(draft, 0,
                              "the links' costs have too many digits to be added to the metrics of prefixes; "
                              "round them to whole numbers below 2^32");
}

static NetworkInput *finish_network(bool done, Draft *draft) {
  NetworkInput *network = draft->network;
  draft_release(draft);
  if (done) {
    set_candidates_apart(network);
    network->topology = join_cables(network->topology, network->rationals);
  }
  return keep_if(done, network);
}

NetworkInput *network_from_content(const char *path, Bytes *content, const NetworkOptions *options,
                                   Error *error) {
  NetworkInput *network = start_network(name_of_input(path), options, error);
  SheetChoice choice = {lists_links, has_ends, options->ends.count == 2 ? options->ends.items : NULL};
  SheetFile file = {0};
  Draft draft = {
      .options = options, .network = network, .error = error, .wants_distances = wants_distances(options)};
  bool done = network && sheet_file_from(path, content, choice, network->intake, &file, error);
  bool is_database = done && !file.is_typed && looks_like_lsdb((const char *)file.content.items);
  if (done) {
    SheetText text = text_of_sheet(&file);
    text.file = draft.file = network->source =
        arena_copy_text(&network->topology->names, file.file, strlen(file.file));
    done = is_database ? read_database(&draft, text.text) : fill_draft(&draft, &text);
  }
  RELEASE(*content);
  sheet_file_release(&file); // before the assembly, which then reuses its room
  return finish_network(done && (is_database || draft_assemble(&draft, editor_for(options))), &draft);
}

static NetworkInput *load_folder(const char *path, const NetworkOptions *options, Error *error) {
  NetworkInput *network = start_network(path, options, error);
  if (!network)
    return NULL;
  Draft draft = {network->source, options, network, error, .wants_distances = wants_distances(options)};
  Folder folder;
  bool done = read_folder(path, &network->intake, &folder, error) &&
              read_database(&draft, (const char *)folder.text.items);
  locate_in_folder(&folder, &error->message);
  FOR_EACH (warning, network->warnings)
    locate_in_folder(&folder, warning);
  folder_release(&folder);
  return finish_network(done, &draft);
}

static NetworkInput *load_file(const char *path, const NetworkOptions *options, Error *error) {
  Bytes content = {0};
  if (read_file_of(path, options->pipes, &content, error))
    return network_from_content(path, &content, options, error);
  Error cause = *error;
  *error = (Error){cause.status, format_string("%s%s", cause.message, generator_hint(path))};
  error_clear(&cause);
  RELEASE(content);
  return NULL;
}

// Flags that pick nodes or attributes act on a draft, so a generated network takes the way of a file.
static NetworkInput *read_as_file(NetworkInput *generated, const char *source, const NetworkOptions *options,
                                  Error *error) {
  char *text;
  size_t size;
  FILE *out = open_memory_stream(&text, &size);
  topology_write_dot(generated->topology, (WrittenLengths){0}, out);
  close_memory_stream(out);
  network_input_free(generated);
  return network_from_content(source, &(Bytes){(uint8_t *)text, size, size}, options, error);
}

static bool filters_generated(const ColumnRules *rules) {
  if (rules)
    FOR_EACH (rule, rules->list)
      if (filters_column(rule, "type", "level"))
        return true;
  return false;
}

NetworkInput *network_read(const char *source, const NetworkOptions *options, Error *error) {
  if (!names_generator(source))
    return (is_folder(source) ? load_folder : load_file)(source, options, error);
  if (options->cost) {
    bad_input(error, "%s: no link has the attribute '%s', which --cost names", source, options->cost);
    return NULL;
  }
  NetworkInput *network = start_network(source, options, error);
  network = keep_if(network && refuse_column_flags(source, options, error) &&
                        generate_topology(network, source, error),
                    network);
  bool needs_draft = options->hosts.text || options->without.text || options->length || options->fail_from ||
                     options->cuts_per_1000km || options->ledger || editor_for(options) ||
                     filters_generated(options->rules);
  return network && needs_draft ? read_as_file(network, source, options, error) : network;
}

bool names_topology(const char *source) {
  return names_generator(source) || reader_by_extension(source) || source[file_length_in(source)];
}
