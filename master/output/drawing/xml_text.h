// Graphviz copies text into SVG as it is, so the text must already be what XML allows.
#pragma once

// Control characters become spaces. Bytes that are not UTF-8, and U+FFFE and U+FFFF, become U+FFFD. The
// caller frees the result.
char *xml_safe_text(const char *text);
