// Names as people type and paste them: stray spaces, character entities and separate accents.
#pragma once

#include <stdbool.h>
#include <stddef.h>

bool is_ascii(const char *text);

// Drops invisible characters and the spaces around the text, and makes each inner run of spaces or
// line breaks one space. Works in place, and returns `text`.
char *tidy_spaces(char *text);

// Tidies spaces and composes accents. `*name` is on the heap, and may be replaced.
void tidy_name(char **name);

// How many bytes of its first line a message should quote: a few dozen, and whole characters.
int quoted_length(const char *text);

// Equal for names that differ only in letter case, width or the punctuation around them. The caller frees it.
char *fold_name(const char *name);

// In place. Of the named entities, XML's five and those of Latin-1 are known; the rest stay as they are.
void decode_entities(char *text);

// Only Latin-1's, such as `&uuml;`, which an XML parser does not know.
void decode_latin1_entities(char *text);

// What people write in a cell that they cannot fill: `n/a`, `-`, `TBD`.
bool is_placeholder(const char *text);
