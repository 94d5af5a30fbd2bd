#include "master/input/formats/dot_label.h"

#include "master/input/sheets/entities.h"
#include "master/input/sheets/names.h"

static void strip_tags(Slice label, Bytes *text) {
  bool in_tag = false;
  for (size_t i = 0; i < label.length; i++) {
    Slice tag = {label.start + i, label.length - i < 3 ? 0 : 3};
    in_tag |= label.start[i] == '<';
    if (!in_tag)
      PUSH(*text, (uint8_t)label.start[i]);
    else if (slice_is_in_any_case(tag, "<br") || slice_is_in_any_case(tag, "<td"))
      PUSH(*text, ' ');
    in_tag &= label.start[i] != '>';
  }
}

// A label of nothing but \N could otherwise multiply a long name into gigabytes.
static void expand_escapes(Slice label, const char *node_name, Bytes *text) {
  for (size_t i = 0; i < label.length; i++)
    if (label.start[i] != '\\' || i + 1 == label.length)
      PUSH(*text, (uint8_t)label.start[i]);
    else if (label.start[++i] != 'N')
      PUSH(*text, (uint8_t)(strchr("nlr", label.start[i]) ? ' ' : label.start[i]));
    else if (text->count < LONGEST_DOT_TOKEN)
      append_slice(text, slice_of(node_name));
}

Slice plain_dot_label(DotId label, const char *node_name, Bytes *scratch) {
  scratch->count = 0;
  if (label.quoting == DOT_BARE)
    return label.text;
  if (label.quoting == DOT_HTML)
    strip_tags(label.text, scratch);
  else
    expand_escapes(label.text, node_name, scratch);
  char *text = append_slice(scratch, slice_of(""));
  decode_html_entities(text);
  return slice_of(text);
}
