#include "master/output/diff/diff.h"

#include <string.h>

void diff_release(Diff *diff) {
  for (When when = BEFORE; when < SIDE_COUNT; when++) {
    DiffSide *side = &diff->sides[when];
    RELEASE(side->names);
    load_result_release(&side->load);
    availability_request_release(&side->availability);
    free(side->is_cut_off);
    network_input_free(side->network);
  }
  free(diff->title);
  RELEASE(diff->links);
  RELEASE(diff->pairs);
}

void name_switches(Diff *diff) {
  Interner labels = {0};
  for (When when = BEFORE; when < SIDE_COUNT; when++) {
    DiffSide *side = &diff->sides[when];
    side->names.count = 0;
    FOR_EACH (node, cabling_of(side->network->topology)->switches)
      PUSH(side->names, intern(&labels, node->label, strlen(node->label)));
  }
  interner_release(&labels);
}
