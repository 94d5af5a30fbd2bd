#include "common/availability/connectivity/branches.h"

BranchTree tree_new(const RiskGraph *graph) { return (BranchTree){.paths = paths_new(graph)}; }

void tree_release(BranchTree *tree) {
  paths_release(&tree->paths);
  RELEASE(tree->ends[0]);
  RELEASE(tree->ends[1]);
  RELEASE(tree->branches);
  RELEASE(tree->queue);
  RELEASE(tree->path);
  RELEASE(tree->further);
  for (size_t i = 0; i < DETOURS; i++)
    RELEASE(tree->detours[i]);
}

void tree_plant(BranchTree *tree, Edge ends) {
  for (int side = 0; side < 2; side++) {
    tree->ends[side].count = 0;
    PUSH(tree->ends[side], ends.ends[side]);
  }
  tree->branches.count = tree->queue.count = 0;
}

void tree_visit(BranchTree *tree, uint32_t branch) {
  ReliablePaths *paths = &tree->paths;
  reopen_risks(paths, 0);
  for (bool is_down = true; branch != TRUNK; branch = tree->branches.items[branch].previous) {
    decide_risk(paths, tree->branches.items[branch].risk, is_down ? RISK_DOWN : RISK_UP);
    is_down = tree->branches.items[branch].is_first;
  }
  tree->ends[0].count = tree->ends[1].count = 1;
}

bool tree_find_first(BranchTree *tree) {
  ReliablePaths *paths = &tree->paths;
  // Every path has the risks of the ends. They come first, so that the other branches have them up.
  tree->path.count = 0;
  for (int end = 0; end < 2; end++)
    FOR_EACH (risk, vertex_risks(paths->graph, tree->ends[end].items[0]))
      if (paths->status[*risk] == RISK_UNKNOWN) {
        decide_risk(paths, *risk, RISK_UP);
        PUSH(tree->path, *risk);
      }
  tree->own = tree->path.count;
  tree->decided = paths->decided.count;
  bool has_path = find_path(paths, tree->ends, &tree->path);
  tree->further.count = 0;
  APPEND_ITEMS(tree->further, tree->path.items + tree->own, tree->path.count - tree->own);
  return has_path;
}

bool tree_find_further(BranchTree *tree) {
  if (!tree->further.count)
    return false;
  while (tree->further.count)
    decide_risk(&tree->paths, POP(tree->further), RISK_DOWN);
  return find_path(&tree->paths, tree->ends, &tree->further);
}

static void shun_risks(ReliablePaths *paths, const Handles *risks, bool is_shunned) {
  FOR_EACH (risk, *risks)
    shun_risk(paths, *risk, is_shunned);
}

void tree_find_detours(BranchTree *tree) {
  ReliablePaths *paths = &tree->paths;
  reopen_risks(paths, tree->decided);
  const Handles *shunned[] = {&tree->path, &tree->detours[0]};
  for (size_t i = 0; i < DETOURS; i++) {
    shun_risks(paths, shunned[i], true);
    tree->detours[i].count = 0;
    find_path(paths, tree->ends, &tree->detours[i]);
  }
  for (size_t i = 0; i < DETOURS; i++)
    shun_risks(paths, shunned[i], false);
}

uint32_t tree_split(BranchTree *tree, uint32_t branch) {
  uint32_t first = (uint32_t)tree->branches.count;
  for (uint32_t i = 0; i < tree->path.count; i++)
    PUSH(tree->branches, {tree->path.items[i], i ? first + i - 1 : branch, !i});
  return first;
}
