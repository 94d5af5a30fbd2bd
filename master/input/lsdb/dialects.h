// The syntaxes in which routers print a database, and the commands that make them do so.
#pragma once

#include "master/input/lsdb/lsdb.h"

typedef enum {
  DIALECT_IOS, // and IOS XE
  DIALECT_IOS_XR,
  DIALECT_NX_OS,
  DIALECT_FRR,
  DIALECT_FRR_JSON,
  DIALECT_JUNOS,
  DIALECT_IETF,
  DIALECT_COUNT,
} Dialect;

const char *dialect_name(Dialect dialect);

// Each completes "give the output of ...". The second prints only one process or VRF.
const char *database_command(Dialect dialect, LsdbProtocol protocol);
const char *instance_command(Dialect dialect, LsdbProtocol protocol);
