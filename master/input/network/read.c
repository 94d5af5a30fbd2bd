// Chooses the generator or the reader.
#include "master/input/network/network.h"

#include "common/base/input.h"
#include "master/input/formats/link_list.h"
#include "master/input/formats/readers.h"
#include "master/input/network/demands.h"
#include "master/input/network/generators.h"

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

static bool read_text(Draft *draft, const char *text) {
  if (!text[strspn(text, " \t\n")])
    return draft_refuse(draft, 0, "the file is empty");
  Reader *reader = reader_by_extension(draft->file);
  reader = reader ? reader : reader_by_content(text);
  return (reader == read_link_list || refuse_column_flags(draft->file, draft->options, draft->error)) &&
         reader(draft, text);
}

NetworkInput *network_from_content(const char *file, Bytes *content, const NetworkOptions *options,
                                   Error *error) {
  Draft draft = {.file = file, .options = options, .network = network_input_new(file), .error = error};
  bool done = decode_text(file, content, error) && read_text(&draft, (const char *)content->items);
  RELEASE(*content); // before the assembly, which then reuses its room
  done = done && draft_assemble(&draft) && resolve_demands(&draft);
  draft_release(&draft);
  return keep_if(done, draft.network);
}

static NetworkInput *load_file(const char *path, const NetworkOptions *options, Error *error) {
  Bytes content = {0};
  if (read_input(path, &content, error))
    return network_from_content(name_of_input(path), &content, options, error);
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
  topology_write_dot(generated->topology, NULL, out);
  close_memory_stream(out);
  network_input_free(generated);
  return network_from_content(source, &(Bytes){(uint8_t *)text, size, size}, options, error);
}

NetworkInput *network_read(const char *source, const NetworkOptions *options, Error *error) {
  if (!names_generator(source))
    return load_file(source, options, error);
  if (options->cost) {
    bad_input(error, "%s: no link has the attribute '%s', which --cost names", source, options->cost);
    return NULL;
  }
  NetworkInput *network = network_input_new(source);
  network = keep_if(refuse_column_flags(source, options, error) && generate_topology(network, source, error),
                    network);
  bool needs_draft = options->hosts.text || options->without.text || options->length || options->fail_from;
  return network && needs_draft ? read_as_file(network, source, options, error) : network;
}

bool names_topology(const char *source) { return names_generator(source) || reader_by_extension(source); }
