#include "master/input/lsdb/remarks.h"

#include <ctype.h>

static const char *const WARNINGS[REMARK_KIND_COUNT] = {
    [REMARK_VIRTUAL_LINK] = "virtual links are not modelled, and are left out",
    [REMARK_NSSA] = "NSSA LSAs and their translation are not modelled; only type-5 externals are read",
    [REMARK_FORWARDING_ADDRESS] =
        "forwarding addresses are not modelled; traffic goes to the router that announces the prefix",
    [REMARK_OTHER_TOPOLOGY] =
        "IPv6 and other topologies are not modelled; only the standard IPv4 topology is read",
    [REMARK_SEGMENT_ROUTING] = "segment routing is not modelled; traffic follows the IGP's shortest paths",
    [REMARK_TRAFFIC_ENGINEERING] =
        "traffic engineering is not modelled; its bandwidths, colours and metrics are not read",
    [REMARK_EXTERNAL_METRIC] =
        "IS-IS's external metric type is not modelled; such metrics are read as internal",
};

// Each must be a whole word, or several. A space here also matches a hyphen.
static const struct {
  const char *words;
  RemarkKind kind;
} TELLTALES[] = {
    {"sid", REMARK_SEGMENT_ROUTING},
    {"sids", REMARK_SEGMENT_ROUTING},
    {"sr", REMARK_SEGMENT_ROUTING},
    {"srgb", REMARK_SEGMENT_ROUTING},
    {"srv6", REMARK_SEGMENT_ROUTING},
    {"spring", REMARK_SEGMENT_ROUTING},
    {"segment routing", REMARK_SEGMENT_ROUTING},
    {"flex", REMARK_SEGMENT_ROUTING},
    {"bandwidth", REMARK_TRAFFIC_ENGINEERING},
    {"bw", REMARK_TRAFFIC_ENGINEERING},
    {"maxbw", REMARK_TRAFFIC_ENGINEERING},
    {"affinity", REMARK_TRAFFIC_ENGINEERING},
    {"color", REMARK_TRAFFIC_ENGINEERING},
    {"admin group", REMARK_TRAFFIC_ENGINEERING},
    {"admin. weight", REMARK_TRAFFIC_ENGINEERING},
    {"administrative group", REMARK_TRAFFIC_ENGINEERING},
    {"administrative groups", REMARK_TRAFFIC_ENGINEERING},
    {"te metric", REMARK_TRAFFIC_ENGINEERING},
    {"temetric", REMARK_TRAFFIC_ENGINEERING},
    {"traffic engineering metric", REMARK_TRAFFIC_ENGINEERING},
    {"link delay", REMARK_TRAFFIC_ENGINEERING},
    {"srlg", REMARK_TRAFFIC_ENGINEERING},
    {"srlgs", REMARK_TRAFFIC_ENGINEERING},
};

static bool starts_with_words(Slice text, const char *words) {
  size_t i = 0;
  for (; words[i]; i++)
    if (i == text.length || (text.start[i] == '-' ? ' ' : lower_case(text.start[i])) != words[i])
      return false;
  return i == text.length || !isalnum((unsigned char)text.start[i]);
}

// "Maximum SID depth" is a limit of the hardware, which routers announce without segment routing too.
void remark_on_words(Capture *capture, Slice text, uint32_t line) {
  for (size_t i = 0; i < text.length; i++) {
    if (!isalpha((unsigned char)text.start[i]) || (i && isalnum((unsigned char)text.start[i - 1])))
      continue;
    Slice rest = slice_from(text, i);
    for (size_t j = 0; j < LENGTH(TELLTALES); j++)
      if (lower_case(*rest.start) == *TELLTALES[j].words && starts_with_words(rest, TELLTALES[j].words) &&
          !starts_with_words(rest, "sid depth"))
        add_remark(capture, TELLTALES[j].kind, line);
  }
}

// The first byte of an opaque LSA's ID says what it holds (RFC 3630 and 7684).
void remark_on_type(Capture *capture, uint32_t length) {
  enum { OPAQUE_TE = 1, OPAQUE_EXTENDED_PREFIX = 7, OPAQUE_EXTENDED_LINK = 8, LENGTH_OF_ROUTER_ADDRESS = 28 };
  const Lsa *lsa = last_lsa(capture);
  uint32_t content = lsa->type == LSA_OPAQUE ? lsa->id >> 24 : 0;
  if (lsa->type == LSA_NSSA)
    add_remark(capture, REMARK_NSSA, lsa->line);
  if (content == OPAQUE_TE && length > LENGTH_OF_ROUTER_ADDRESS)
    add_remark(capture, REMARK_TRAFFIC_ENGINEERING, lsa->line);
  if (content == OPAQUE_EXTENDED_PREFIX || content == OPAQUE_EXTENDED_LINK)
    add_remark(capture, REMARK_SEGMENT_ROUTING, lsa->line);
}

uint32_t first_remark(const Capture *capture, RemarkKind kind) {
  FOR_EACH (remark, capture->remarks)
    if (remark->kind == kind && capture->lsas.items[remark->lsa].is_current)
      return remark->line;
  return kind == REMARK_OTHER_TOPOLOGY ? capture->near_misses[NEAR_MISS_OSPFV3].line : 0;
}

void warn_of_remarks(const Capture *capture, const Intake *intake) {
  for (RemarkKind kind = 0; kind < REMARK_KIND_COUNT; kind++) {
    uint32_t line = first_remark(capture, kind);
    if (line)
      intake_warn(intake, "%s:%u: %s", capture->file, line, WARNINGS[kind]);
  }
}
