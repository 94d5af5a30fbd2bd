// The words with which people ask for a database, and with which routers announce it and its parts.
#pragma once

#include "master/input/lsdb/capture.h"

typedef enum {
  HEADING_NONE,
  HEADING_OSPF_ROUTER, // OSPF Router with ID (10.0.0.1) (Process ID 1)
  HEADING_OSPF_TYPE,   // Router Link States (Area 0)
  HEADING_JUNOS_OSPF,  // OSPF database, Area 0.0.0.0
  HEADING_OSPFV3,
  HEADING_ISIS_LEVEL, // IS-IS Level-2 Link State Database:
  HEADING_HOSTNAMES,  // Level  System ID      Dynamic Hostname
} HeadingKind;

// Each member is zero where the heading does not have it.
typedef struct {
  HeadingKind kind;
  Dialect dialect;
  LsaType type;
  uint32_t area;
  bool has_area;
  Address router_id;
  Slice process, vrf;
} Heading;

Heading parse_heading(Slice line);

// Whether the line is of a table that counts the LSAs of each type.
bool is_count_of_lsas(Slice line);

// From words such as "Summary Net Link States", "network-LSA" or "asExternalLinkStates".
LsaType lsa_type_in_words(Slice words);

// From words such as "a Stub Network" or "stub-network-link". It is 0 if they name no link of OSPF.
EntryKind link_kind_in_words(Slice words);

// Whether it asks for a database, as "sh ip os da ro" does.
bool is_database_command(Slice command, LsdbProtocol *protocol);
