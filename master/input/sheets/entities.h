// Character entities, such as `&uuml;` and `&#252;`. Each function works in place, and leaves alone those
// that it does not know.
#pragma once

// Numbered ones, XML's five, and those of Latin-1.
void decode_entities(char *text);

// Also the rest of HTML 4's, such as `&alpha;`, as Graphviz does in labels.
void decode_html_entities(char *text);

// Only Latin-1's, which an XML parser does not know.
void decode_latin1_entities(char *text);
