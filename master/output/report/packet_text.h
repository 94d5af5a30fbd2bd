// Packets in reports.
#pragma once

#include "common/netkat/fdd/action.h"
#include "master/output/report/writer.h"

// "sw=2,pt=1". The caller frees it.
char *packet_text(const Fields *fields, Bindings packet);

// {"sw": 2, "pt": 1}
void put_packet(Writer *writer, const char *key, const Fields *fields, Bindings packet);
