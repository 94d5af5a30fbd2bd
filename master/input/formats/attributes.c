#include "master/input/formats/attributes.h"

#include "master/input/sheets/names.h"

int slice_quoted_length(Slice slice) {
  char start[128] = ""; // longer than any quotation
  memcpy(start, slice.start, slice.length < sizeof start ? slice.length : sizeof start - 1);
  return quoted_length(start);
}

char *append_slice(Bytes *text, Slice slice) {
  RESERVE(*text, text->count + slice.length + 1);
  memcpy(text->items + text->count, slice.start, slice.length);
  text->count += slice.length;
  text->items[text->count] = '\0';
  return (char *)text->items;
}

void set_named_attribute(Draft *draft, Owner owner, const char *name, uint32_t item, Slice value) {
  DraftAttribute *attribute = draft_attribute(draft, owner, name, strlen(name));
  if (attribute_kind(attribute) != VALUE_IGNORED)
    draft_set(attribute, item, value.start, value.length);
}

void direct_by_arrows(Draft *draft, uint32_t edge, bool at_source, bool at_target) {
  if (at_source == at_target)
    draft_direct_edge(draft, edge, false);
  else if (at_source)
    set_named_attribute(draft, OWNER_EDGE, "dir", edge, slice_of("back"));
}
