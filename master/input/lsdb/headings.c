#include "master/input/lsdb/headings.h"

#include <ctype.h>

LsaType lsa_type_in_words(Slice words) {
  // The order matters, since "Summary Links(AS Boundary Router)" has three of these.
  static const struct {
    const char *word;
    LsaType type;
  } TYPES[] = {{"opaque", LSA_OPAQUE},     {"nssa", LSA_NSSA},        {"type-7", LSA_NSSA},
               {"external", LSA_EXTERNAL}, {"asb", LSA_ASBR_SUMMARY}, {"boundary", LSA_ASBR_SUMMARY},
               {"summary", LSA_SUMMARY},   {"net", LSA_NETWORK},      {"router", LSA_ROUTER}};
  for (size_t i = 0; i < LENGTH(TYPES); i++)
    if (contains(words, TYPES[i].word))
      return TYPES[i].type;
  return LSA_UNKNOWN;
}

EntryKind link_kind_in_words(Slice words) {
  if (contains(words, "Stub"))
    return ENTRY_STUB;
  if (contains(words, "Transit"))
    return ENTRY_TRANSIT;
  if (contains(words, "Virtual"))
    return ENTRY_VIRTUAL;
  return contains(words, "point-to-point") ? ENTRY_POINT_TO_POINT : 0;
}

static Slice take_name_in_brackets(Slice *rest) {
  Slice name = take_word(rest);
  name.length -= name.length && name.start[name.length - 1] == ')';
  return name;
}

// FRR prints no process, IOS XR puts a comma before the VRF, and IOS prints no VRF.
static Heading parse_ospf_router(Slice rest) {
  Heading heading = {HEADING_OSPF_ROUTER, .dialect = DIALECT_FRR};
  if (!take_address(&rest, &heading.router_id) || !take(&rest, ")"))
    return (Heading){0};
  if (!take(&rest, "(Process ID"))
    return rest.length ? (Heading){0} : heading;
  heading.dialect = contains(rest, ", VRF") ? DIALECT_IOS_XR : DIALECT_NX_OS;
  heading.process = take_name_in_brackets(&rest);
  if (take(&rest, "VRF"))
    heading.vrf = take_name_in_brackets(&rest);
  else
    heading.dialect = DIALECT_IOS;
  return heading;
}

static Heading parse_ospf_type(Slice line) {
  size_t length = 0;
  while (length < line.length &&
         (isalnum((unsigned char)line.start[length]) || strchr(" -", line.start[length])))
    length++;
  Slice title = {line.start, length}, rest = slice_from(line, length), after = title;
  if (!(take_through(&after, "Link States") || take_through(&after, "Opaque-LSA")) || after.length)
    return (Heading){0};
  Heading heading = {HEADING_OSPF_TYPE, .type = lsa_type_in_words(title)};
  heading.has_area = take(&rest, "(Area") && take_area(&rest, &heading.area);
  bool needs_no_area = heading.type == LSA_EXTERNAL || heading.type == LSA_OPAQUE;
  return heading.has_area || (needs_no_area && (!rest.length || *rest.start == '(')) ? heading : (Heading){0};
}

static Heading parse_after_ospf(Slice rest) {
  Heading junos = {HEADING_JUNOS_OSPF, .dialect = DIALECT_JUNOS};
  if (take(&rest, "Router with ID ("))
    return parse_ospf_router(rest);
  if (take(&rest, "database, Area") || take(&rest, "link state database, Area") ||
      take(&rest, "Link-Local link state database, interface")) {
    take_through(&rest, "Area");
    junos.has_area = take_address(&rest, &junos.area);
    return junos.has_area && !rest.length ? junos : (Heading){0};
  }
  if (take(&rest, "AS SCOPE link state database") || take(&rest, "external link state database"))
    return rest.length ? (Heading){0} : junos;
  if (take(&rest, "3 database, Area") || take(&rest, "3 AS SCOPE link state database"))
    return (Heading){HEADING_OSPFV3, .dialect = DIALECT_JUNOS};
  if (take(&rest, "v3") && (starts_with(rest, "Router with ID (") || contains(rest, "(router-id")))
    return (Heading){.kind = HEADING_OSPFV3};
  return (Heading){0};
}

static Heading parse_after_isis(Slice rest) {
  Heading heading = {.kind = HEADING_ISIS_LEVEL, .type = LSA_ISIS, .has_area = true};
  bool has_hyphen = take(&rest, "Level-");
  if (!has_hyphen && !take(&rest, "level")) {
    heading.dialect = DIALECT_IOS_XR;
    heading.process = take_word(&rest);
    if (!take(&rest, "(Level-"))
      return (Heading){0};
  }
  uint32_t level;
  if (!take_number(&rest, &level) || level < 1 || level > 2)
    return (Heading){0};
  heading.area = level == 1 ? LSDB_LEVEL_1 : LSDB_BACKBONE;
  take(&rest, ")");
  if (take(&rest, "link-state database"))
    heading.dialect = has_hyphen ? DIALECT_FRR : DIALECT_JUNOS;
  else if (!take(&rest, "Link State Database") &&
           !(take(&rest, "LSP") && split_lsp_id(take_word(&rest), &(Slice){0}, &level, &level)))
    return (Heading){0};
  take(&rest, ":");
  return rest.length ? (Heading){0} : heading;
}

Heading parse_heading(Slice line) {
  Slice rest = line;
  if (take(&rest, "OSPF"))
    return parse_after_ospf(rest);
  if (take(&rest, "IS-IS"))
    return parse_after_isis(rest);
  if (take(&rest, "Level System ID Dynamic Hostname") || take(&rest, "Level LSP ID Dynamic Hostname") ||
      take(&rest, "System ID Hostname Type"))
    return (Heading){.kind = HEADING_HOSTNAMES};
  if (take(&rest, "Area Scoped Link State Database (Area"))
    return (Heading){HEADING_OSPFV3, .dialect = DIALECT_FRR};
  bool may_be_type = line.length && strchr(")sA", line.start[line.length - 1]);
  return may_be_type ? parse_ospf_type(line) : (Heading){0};
}

bool is_count_of_lsas(Slice line) {
  return take(&line, "LSA Type Count") ||
         (take_number(&line, &(uint32_t){0}) && slice_is(line, "Router LSAs"));
}

static bool abbreviates(Slice word, const char *whole) {
  return word.length >= 2 && word.length <= strlen(whole) && strncasecmp(word.start, whole, word.length) == 0;
}

bool is_database_command(Slice command, LsdbProtocol *protocol) {
  take(&command, "do");
  if (!abbreviates(take_word(&command), "show"))
    return false;
  bool has_protocol = false;
  while (command.length) {
    Slice word = take_word(&command);
    if (has_protocol && abbreviates(word, "database"))
      return true;
    bool is_isis = abbreviates(word, "isis");
    if (is_isis || abbreviates(word, "ospf") || starts_with(word, "ospf")) {
      has_protocol = true;
      *protocol = is_isis ? LSDB_ISIS : LSDB_OSPF;
    }
  }
  return false;
}
