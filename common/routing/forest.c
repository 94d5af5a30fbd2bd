#include "common/routing/forest.h"

#include "common/routing/protocol.h"

Forest forest_new(LinkState *state) {
  return (Forest){state, allocate_zeroed(state->graph->topology->switches.count, sizeof(Tree *)), {0}};
}

void forest_release(Forest *forest) {
  for (SwitchIndex root = 0; root < forest->state->graph->topology->switches.count; root++) {
    if (forest->trees[root])
      routes_release(&forest->trees[root]->routes);
    free(forest->trees[root]);
  }
  free(forest->trees);
  RELEASE(forest->repairs);
}

void forget_undone_repairs(Forest *forest) {
  while (forest->repairs.count && !has_lasted(forest->state, LAST(forest->repairs).moment)) {
    TreeRepair repair = POP(forest->repairs);
    repair.tree->progress = repair.earlier;
  }
}

Tree *plant_tree(Forest *forest, SwitchIndex root) {
  Tree *tree = forest->trees[root] = allocate_zeroed(1, sizeof *tree);
  tree->root = root;
  tree->routes = routes_before_events(forest->state, &SHORTEST_PATHS, only_switch(&tree->root));
  return tree;
}

void repair_tree(Forest *forest, Tree *tree) {
  const LinkState *state = forest->state;
  PUSH(forest->repairs, {tree, tree->progress, present_moment(state)});
  routes_catch_up(&tree->routes, tree->progress.taken_in);
  tree->progress = (TreeProgress){state->worsened.count, state->first_latest_change, state->changes.count};
}
