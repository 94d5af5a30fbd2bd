// Reads a log, and compares the database with a description such as
//
//   a@0 asbr: >b 10 from 10.0.0.1, >lan 5; lan@0 = a b; own a@0 10.0.0.0/24 1;
//
// which has each presence with its adjacencies, each LAN with its members, and each prefix.
#pragma once

#include "master/input/lsdb/lsdb.h"

// A case leaves out the members that are NULL.
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

typedef struct {
  const char *text;
  const char *description; // NULL if the text is refused
  const char *message;     // part of the error, or of the only warning; NULL if there is neither
} LsdbCase;

// The file is called "t".
void check_lsdb_case(LsdbCase expected);

#define CHECK_CASES(...)                                                                                     \
  do {                                                                                                       \
    const LsdbCase cases[] = {__VA_ARGS__};                                                                  \
    for (size_t i = 0; i < LENGTH(cases); i++)                                                               \
      check_lsdb_case(cases[i]);                                                                             \
  } while (0)

// Of the fuzzer's seeds for this reader. The caller frees it.
char *seed_text(const char *name);

// Checks that the seed is recognised, and is read with no warning.
void check_seed(const char *name, const char *description, const char *syntax, const char *part_of_command);

#define OSPF_SEED                                                                                            \
  "1.1.1.1@0: >2.2.2.2 10 from 10.0.0.1, >10.0.1.2 5 from 10.0.1.1; "                                        \
  "2.2.2.2@0 asbr: >1.1.1.1 20 from 10.0.0.2, >10.0.1.2 6 from 10.0.1.2; "                                   \
  "10.0.1.2@0 10.0.1.0/24 = 2.2.2.2 1.1.1.1; own 1.1.1.1@0 1.1.1.1/32 0; "                                   \
  "summary 2.2.2.2@0 10.9.0.0/16 30; asbr 2.2.2.2@0 9.9.9.9 40; e2 9.9.9.9@0 192.0.2.0/24 50;"

#define ISIS_SEED                                                                                            \
  "r1@1 attached: >r2 10 from 10.0.0.1 to 10.0.0.2, >r2.01 5; r2@1 overloaded: >r1 20, >r2.01 6; "           \
  "r2.01@1 = r2 r1; own r1@1 1.1.1.1/32 0; summary r1@1 10.9.0.0/16 30;"

// Pieces of Cisco's text. A router LSA has one stub link, whose metric tells copies apart.
#define PROCESS(id, rest) "OSPF Router with ID (" id ") (Process ID " rest ")\n"
#define ROUTERS PROCESS("1.1.1.1", "1") "Router Link States (Area 0)\n"
#define HEADER(age, type, id, origin, sequence, checksum)                                                    \
  "LS age: " age "\nLS Type: " type "\nLink State ID: " id "\nAdvertising Router: " origin                   \
  "\nLS Seq Number: " sequence "\nChecksum: " checksum "\n"
#define LINK(type, id, data, metric)                                                                         \
  "Link connected to: " type "\n(Link ID) ID: " id "\n(Link Data) Data: " data "\nTOS 0 Metrics: " metric "\n"
#define STUB(metric) LINK("a Stub Network", "10.0.0.0", "255.0.0.0", metric)
#define COPY(age, sequence, checksum, metric)                                                                \
  HEADER(age, "Router Links", "1.1.1.1", "1.1.1.1", sequence, checksum) "Number of Links: 1\n" STUB(metric)
#define ROUTER(id, count)                                                                                    \
  HEADER("1", "Router Links", id, id, "80000001", "0x1") "Number of Links: " count "\n"
#define ONE_ROUTER ROUTERS ROUTER("1.1.1.1", "0")
#define WITH_METRIC(metric) "1.1.1.1@0:; own 1.1.1.1@0 10.0.0.0/8 " metric ";"

#define LEVEL_2 "IS-IS Level-2 Link State Database:\n"
#define LSP(id) id " 0x00000001 0x0001 900 0/0/0\n"
