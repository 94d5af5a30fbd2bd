#include "master/input/exits/bgp_path.h"

// Every path has those before MEMBER_VALID.
typedef enum {
  MEMBER_FROM,
  MEMBER_PATH,
  MEMBER_ORIGIN,
  MEMBER_PEER,
  MEMBER_VALID,
  MEMBER_LOCAL_PREF,
  MEMBER_MED,
  MEMBER_WEIGHT,
  MEMBER_COUNT
} Member;

#define KEY(text)                                                                                            \
  { text, sizeof(text) - 1 }
static const Slice KEYS[MEMBER_COUNT] = {
    [MEMBER_FROM] = KEY("pathFrom"), [MEMBER_PATH] = KEY("path"),     [MEMBER_ORIGIN] = KEY("origin"),
    [MEMBER_PEER] = KEY("peerId"),   [MEMBER_VALID] = KEY("valid"),   [MEMBER_LOCAL_PREF] = KEY("locPrf"),
    [MEMBER_MED] = KEY("metric"),    [MEMBER_WEIGHT] = KEY("weight"),
};

void start_path(PathDraft *draft) {
  *draft = (PathDraft){.path = {.next_hop = NO_HANDLE, .hostname = NO_HANDLE}, .next_hops = draft->next_hops};
  draft->next_hops.count = 0;
}

static bool parse_member(PathDraft *draft, Interner *texts, Member member, Slice value) {
  BgpPath *path = &draft->path;
  switch (member) {
  case MEMBER_FROM:
    path->kind = slice_is(value, "internal") ? PATH_INTERNAL : PATH_EXTERNAL;
    return path->kind == PATH_INTERNAL || slice_is(value, "external");
  case MEMBER_PATH: return parse_as_path(value, &path->as_path);
  case MEMBER_ORIGIN: return parse_origin(value, &path->origin);
  case MEMBER_PEER:
    path->peer = intern(texts, value.start, value.length);
    return value.length && value.length <= LONGEST_NAME;
  case MEMBER_VALID:
    draft->is_valid = slice_is(value, "true");
    return draft->is_valid || slice_is(value, "false");
  case MEMBER_LOCAL_PREF: path->has_local_pref = true; return parse_whole_number(value, &path->local_pref);
  case MEMBER_MED: return parse_whole_number(value, &path->med);
  default: return parse_whole_number(value, &path->weight);
  }
}

bool add_path_member(PathDraft *draft, Interner *texts, Slice key, Slice value, Error *error) {
  for (Member member = 0; member < MEMBER_COUNT; member++)
    if (key.length == KEYS[member].length && memcmp(key.start, KEYS[member].start, key.length) == 0) {
      draft->seen |= 1U << member;
      return parse_member(draft, texts, member, value) ||
             bad_input(error, "'%.*s' is no value for a path's \"%s\"", slice_quoted_length(value),
                       value.start, KEYS[member].start);
    }
  return true;
}

// A next hop may have a global address and then a link-local one.
void add_next_hop_member(PathDraft *draft, Interner *texts, Slice key, Slice value) {
  if (slice_is(key, "ip"))
    PUSH(draft->next_hops, intern(texts, value.start, value.length));
  else if (slice_is(key, "hostname"))
    draft->path.hostname = intern(texts, value.start, value.length);
}

bool finish_path(PathDraft *draft, Error *error) {
  BgpPath *path = &draft->path;
  for (Member member = 0; member < MEMBER_VALID; member++)
    if (!(draft->seen >> member & 1))
      return bad_input(error,
                       "a path has no \"%s\"; save what FRR prints for `show ip bgp json`, without `detail`",
                       KEYS[member].start);
  if (!draft->is_valid)
    path->kind = PATH_INVALID;
  else if (!path->as_path.length)
    path->kind = PATH_LOCAL;
  if (path->kind != PATH_INTERNAL)
    return true;
  if (!draft->next_hops.count)
    return bad_input(error, "an internal path has no next hop");
  path->next_hop = draft->next_hops.items[0];
  FOR_EACH (address, draft->next_hops)
    path->is_peer_next_hop |= *address == path->peer;
  return true;
}
