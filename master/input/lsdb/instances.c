// A router may print several databases, one for each VRF and process. Only one of them is the network.
#include "master/input/lsdb/steps.h"

static bool is_default_vrf(const Capture *capture, uint32_t vrf) {
  const char *name = name_text(capture, vrf);
  return !*name || strcmp(name, "default") == 0 || strcmp(name, "master") == 0;
}

// The first instance that was given with this key.
static const Instance *first_with(const Capture *capture, Interner *keys, uint32_t key,
                                  const Instance *instance) {
  uint32_t *first = interned_note(keys, intern(keys, &key, sizeof key));
  if (*first == NO_HANDLE)
    *first = (uint32_t)(instance - capture->instances.items);
  return &capture->instances.items[*first];
}

// The prompt tells routers apart here, since each VRF has a router ID of its own.
static bool choose_vrfs(Capture *capture) {
  Interner prompts = {0};
  FOR_EACH (instance, capture->instances)
    if (instance->has_lsas && is_default_vrf(capture, instance->source.vrf)) {
      instance->is_read = true;
      first_with(capture, &prompts, instance->source.prompt, instance);
    }
  FOR_EACH (instance, capture->instances) {
    if (!instance->has_lsas || instance->is_read)
      continue;
    uint32_t vrf = first_with(capture, &prompts, instance->source.prompt, instance)->source.vrf;
    instance->is_read = vrf == instance->source.vrf;
    if (!instance->is_read && !is_default_vrf(capture, vrf))
      capture_refuse(capture, instance->line,
                     "one router has databases of the VRFs '%s' and '%s'; give only one, as the output of %s",
                     name_text(capture, vrf), name_text(capture, instance->source.vrf),
                     instance_command(instance->dialect, capture->protocol));
  }
  interner_release(&prompts);
  return !capture->has_failed;
}

// By instance: whether some router has LSAs both in it and in another. The caller frees it.
static bool *find_overlaps(const Capture *capture) {
  bool *overlaps = allocate_zeroed(capture->instances.count, sizeof *overlaps);
  Interner origins = {0};
  FOR_EACH (lsa, capture->lsas) {
    const Instance *instance = &capture->instances.items[lsa->instance];
    if (!instance->is_read || (lsa->type != LSA_ROUTER && lsa->type != LSA_ISIS))
      continue;
    const Instance *first = first_with(capture, &origins, lsa->origin, instance);
    if (first != instance)
      overlaps[lsa->instance] = overlaps[first - capture->instances.items] = true;
  }
  interner_release(&origins);
  return overlaps;
}

// `rival` becomes the first instance that is read in the place of another.
static void prefer_first_process(const Instance *first, Instance *second, const Instance **rival) {
  if (!first->is_read || !first->source.process || !second->source.process ||
      first->source.process == second->source.process)
    return;
  second->is_read = false;
  *rival = *rival ? *rival : first;
}

// Different routers may give one network different process IDs. Two processes are on one router if they have
// the same router ID or own LSP, or if one command printed both. Under one prompt, or under none, they are if
// their databases have no router in common.
static void choose_processes(Capture *capture, const Intake *intake) {
  const Instance *rival = NULL, *displaced = NULL;
  bool *overlaps = find_overlaps(capture);
  Interner owners = {0}, commands = {0}, prompts = {0};
  FOR_EACH (instance, capture->instances) {
    if (!instance->is_read)
      continue;
    uint32_t owner = capture->protocol == LSDB_ISIS ? instance->owner : instance->source.router_id;
    if (owner)
      prefer_first_process(first_with(capture, &owners, owner, instance), instance, &rival);
    if (instance->command)
      prefer_first_process(first_with(capture, &commands, instance->command, instance), instance, &rival);
    const Instance *first = first_with(capture, &prompts, instance->source.prompt, instance);
    if (!overlaps[instance - capture->instances.items] || !overlaps[first - capture->instances.items])
      prefer_first_process(first, instance, &rival);
    displaced = displaced || instance->is_read ? displaced : instance;
  }
  if (rival && displaced)
    intake_warn(intake,
                "%s:%u: one router has several processes, and '%s' is read, but not '%s'; to read another, "
                "give only the output of %s",
                capture->file, displaced->line, name_text(capture, rival->source.process),
                name_text(capture, displaced->source.process),
                instance_command(displaced->dialect, capture->protocol));
  interner_release(&owners);
  interner_release(&commands);
  interner_release(&prompts);
  free(overlaps);
}

static void warn_of_unread(const Capture *capture, const Intake *intake) {
  VECTOR(const char *) names = {0};
  Interner vrfs = {0};
  const Instance *first = NULL;
  FOR_EACH (instance, capture->instances)
    if (instance->has_lsas && !instance->is_read &&
        first_with(capture, &vrfs, instance->source.vrf, instance) == instance) {
      first = first ? first : instance;
      PUSH(names, name_text(capture, instance->source.vrf));
    }
  if (first) {
    char *listed = list_in_quotes(names.items, names.count);
    intake_warn(
        intake,
        "%s:%u: only the default VRF is read, and not %s; to read another, give only the output of %s",
        capture->file, first->line, listed, instance_command(first->dialect, capture->protocol));
    free(listed);
  }
  interner_release(&vrfs);
  RELEASE(names);
}

bool choose_instances(Capture *capture, const Intake *intake) {
  FOR_EACH (lsa, capture->lsas)
    capture->instances.items[lsa->instance].has_lsas = true;
  if (!choose_vrfs(capture))
    return false;
  warn_of_unread(capture, intake);
  choose_processes(capture, intake);
  return true;
}
