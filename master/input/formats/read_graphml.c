// GraphML, streamed through Expat. Nothing outside the file is ever opened, and Expat bounds the growth of
// the file's own entities.
#include "master/input/formats/readers.h"

#include "master/input/formats/graphml.h"
#include "master/input/sheets/entities.h"
#include "master/input/sheets/names.h"

#include <expat.h>
#include <string.h>

enum { DEEPEST_ELEMENT = 1000 };

// Expat copies each chunk, so a small one stays in the processor's cache.
enum { CHUNK_SIZE = 1 << 18 };

typedef struct {
  Graphml graphml;
  XML_Parser parser;
  size_t depth;
} Stream;

static size_t current_line(XML_Parser parser) {
#ifdef EXPAT_COUNTS_IN_64_BITS
  return XML_GetCurrentLineNumber64(parser);
#else
  return XML_GetCurrentLineNumber(parser);
#endif
}

static const char *local_name(const char *name) {
  const char *colon = strchr(name, ':');
  return colon ? colon + 1 : name;
}

// Expat may call again after it is told to stop.
static bool is_live(Stream *stream) {
  stream->graphml.line = current_line(stream->parser);
  return !stream->graphml.draft->error->message;
}

static void stop_unless(bool done, Stream *stream) {
  if (!done)
    XML_StopParser(stream->parser, XML_FALSE);
}

static void on_start(void *context, const char *name, const char **attributes) {
  Stream *stream = context;
  if (is_live(stream))
    stop_unless(++stream->depth <= DEEPEST_ELEMENT
                    ? graphml_open(&stream->graphml, local_name(name), attributes)
                    : draft_refuse(stream->graphml.draft, stream->graphml.line,
                                   "elements nest deeper than the limit of %d", DEEPEST_ELEMENT),
                stream);
}

static void on_end(void *context, const char *name) {
  (void)name;
  Stream *stream = context;
  stream->depth--;
  if (is_live(stream))
    graphml_close(&stream->graphml);
}

static void on_text(void *context, const char *text, int length) {
  graphml_text(&((Stream *)context)->graphml, text, (size_t)length);
}

static int on_external_entity(XML_Parser parser, const char *context, const char *base, const char *address,
                              const char *public_id) {
  (void)context, (void)base, (void)public_id;
  Stream *stream = XML_GetUserData(parser);
  draft_refuse(stream->graphml.draft, current_line(parser),
               "an entity refers to '%s', outside the file, and is not fetched", address);
  return XML_STATUS_ERROR;
}

// The file's own declaration may name an encoding that the text no longer has, or follow blank lines. Ours
// takes its place, and its lines. Returns what follows it.
static const char *replace_declaration(XML_Parser parser, const char *text) {
  // Where a DTD is named, only `standalone` keeps Expat from dropping an unknown entity in silence.
  static const char DECLARATION[] = "<?xml version='1.0' standalone='yes'?>";
  XML_Parse(parser, DECLARATION, sizeof DECLARATION - 1, XML_FALSE);
  const char *start = text + strspn(text, " \t\n");
  const char *end = strncmp(start, "<?xml", 5) == 0 ? strstr(start, "?>") : NULL;
  for (; end && text < end + 2; text++)
    if (*text == '\n')
      XML_Parse(parser, text, 1, XML_FALSE);
  return text;
}

static bool parse(Stream *stream, const char *text) {
  text = replace_declaration(stream->parser, text);
  bool done = true;
  for (size_t size = 1; done && size; text += size) {
    size = strnlen(text, CHUNK_SIZE);
    done = XML_Parse(stream->parser, text, (int)size, !size) == XML_STATUS_OK;
  }
  enum XML_Error problem = XML_GetErrorCode(stream->parser);
  if (problem == XML_ERROR_NO_MEMORY)
    memory_exhausted();
  return done || draft_refuse(stream->graphml.draft, current_line(stream->parser), "bad XML: %s",
                              problem == XML_ERROR_NO_ELEMENTS ? "the file ends too early"
                                                               : XML_ErrorString(problem));
}

bool read_graphml(Draft *draft, const char *text) {
  Stream stream = {.graphml.draft = draft, .parser = XML_ParserCreate("UTF-8")};
  if (!stream.parser)
    memory_exhausted();
  XML_SetUserData(stream.parser, &stream);
  XML_SetElementHandler(stream.parser, on_start, on_end);
  XML_SetCharacterDataHandler(stream.parser, on_text);
  XML_SetExternalEntityRefHandler(stream.parser, on_external_entity);
  char *copy = strchr(text, '&') ? copy_string(text) : NULL;
  if (copy)
    decode_latin1_entities(copy);
  bool done = parse(&stream, copy ? copy : text);
  free(copy);
  XML_ParserFree(stream.parser);
  graphml_release(&stream.graphml);
  return done;
}
