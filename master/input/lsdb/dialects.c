#include "master/input/lsdb/dialects.h"

#define OTHER_TYPES ", and the same with 'network', 'summary', 'asbr-summary' and 'external'"
#define FRR_ISIS "'show isis hostname' and 'show isis database detail'"
#define RESTCONF "a RESTCONF request for 'ietf-routing:routing"
#define RESTCONF_INSTANCE RESTCONF "/control-plane-protocols/control-plane-protocol=TYPE,NAME'"

static const struct {
  const char *name;
  const char *database[2], *instance[2]; // by protocol
} DIALECTS[DIALECT_COUNT] = {
    [DIALECT_IOS] = {"Cisco text",
                     {"'show ip ospf database router'" OTHER_TYPES, "'show isis database verbose'"},
                     {"'show ip ospf PROCESS database router'" OTHER_TYPES,
                      "'show isis TAG database verbose'"}},
    [DIALECT_IOS_XR] = {"Cisco text",
                        {"'show ospf database router'" OTHER_TYPES, "'show isis database verbose'"},
                        {"'show ospf PROCESS [vrf NAME] database router'" OTHER_TYPES,
                         "'show isis instance NAME database verbose'"}},
    [DIALECT_NX_OS] = {"Cisco text",
                       {"'show ip ospf database detail'", "'show isis database detail'"},
                       {"'show ip ospf TAG database detail vrf NAME'",
                        "'show isis TAG database detail vrf NAME'"}},
    [DIALECT_FRR] = {"FRR text",
                     {"'show ip ospf database router'" OTHER_TYPES, FRR_ISIS},
                     {"'show ip ospf [INSTANCE | vrf NAME] database router'" OTHER_TYPES,
                      "'show isis vrf NAME hostname' and 'show isis vrf NAME database detail', with only one "
                      "'Area' left in"}},
    [DIALECT_FRR_JSON] = {"FRR JSON",
                          {"'show ip ospf database router json'" OTHER_TYPES, FRR_ISIS},
                          {"'show ip ospf [INSTANCE | vrf NAME] database router json'" OTHER_TYPES,
                           FRR_ISIS}},
    [DIALECT_JUNOS] = {"Junos text",
                       {"'show ospf database extensive'", "'show isis database extensive'"},
                       {"'show ospf database extensive instance NAME'",
                        "'show isis database extensive instance NAME'"}},
    [DIALECT_IETF] = {"IETF JSON", {RESTCONF "'", RESTCONF "'"}, {RESTCONF_INSTANCE, RESTCONF_INSTANCE}},
};

const char *dialect_name(Dialect dialect) { return DIALECTS[dialect].name; }

const char *database_command(Dialect dialect, LsdbProtocol protocol) {
  return DIALECTS[dialect].database[protocol];
}

const char *instance_command(Dialect dialect, LsdbProtocol protocol) {
  return DIALECTS[dialect].instance[protocol];
}
