// A small draft whose values replace those of the network's draft, row by row.
#pragma once

#include "master/input/draft/assembly.h"

typedef struct {
  Assembly *network;
  NetworkOptions options;
  Draft draft;
  Assembly values;    // of that draft; it gets only as far as its cast
  uint32_t row;       // the node or edge of that draft which is being applied
  const char *origin; // of the row
  bool clears_blanks; // a blank removes the network's value, and does not leave it as it is
} Edits;

// The caller releases the draft.
void open_edits(Edits *edits, Assembly *network);
// Once the draft is read. The attributes that flags name need not be among the edits.
bool cast_edits(Edits *edits);
// Takes over the text, and returns a copy that lasts as long as the network.
const char *set_edit_origin(Edits *edits, char *text);

bool is_settable(Role role);
bool has_settable_attribute(const Edits *edits, Owner owner);
// NULL if the row leaves the value as it is.
const char *edited_text(const Edits *edits, Owner owner, Role role);

// Each applies the row. NO_LINK is passed over.
bool edit_item(Edits *edits, Owner owner, uint32_t item, bool is_way_back);
bool edit_link(Edits *edits, LinkIndex link, bool is_way_back);

// For one direction of a cable that routers see as a LAN of two, by the link to that LAN. Both attachments
// get the values, but only one is as long as the cable and fails as it does.
bool edit_across_lan(Edits *edits, LinkIndex attachment, bool is_way_back);
