#include "master/output/report/packet_text.h"

#include <inttypes.h>

char *packet_text(const Fields *fields, Bindings packet) {
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memory_stream(&text, &size);
  FOR_EACH (binding, packet)
    fprintf(out, "%s%s=%" PRIu64, binding == packet.items ? "" : ",", field_name(fields, binding->field),
            binding->value);
  fputs(packet.count ? "" : "(no fields)", out);
  close_memory_stream(out);
  return text;
}

void put_packet(Writer *writer, const char *key, const Fields *fields, Bindings packet) {
  begin_object(writer, key);
  FOR_EACH (binding, packet)
    put_count(writer, field_name(fields, binding->field), binding->value);
  end_object(writer);
}
