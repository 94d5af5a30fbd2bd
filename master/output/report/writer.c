#include "master/output/report/writer_format.h"

#include "common/base/numeral.h"
#include "master/output/report/number_text.h"

void writer_finish(Writer *writer) { writer->finish(writer); }

void begin_object(Writer *writer, const char *key) { writer->begin(writer, key, false); }
void end_object(Writer *writer) { writer->end(writer, false); }
void begin_array(Writer *writer, const char *key) { writer->begin(writer, key, true); }
void end_array(Writer *writer) { writer->end(writer, true); }

void put_text(Writer *writer, const char *key, const char *text) {
  writer->put(writer, key, text ? SCALAR_TEXT : SCALAR_NULL, text ? text : "");
}

void put_null(Writer *writer, const char *key) { put_text(writer, key, NULL); }

void put_bool(Writer *writer, const char *key, bool truth) {
  writer->put(writer, key, SCALAR_LITERAL, truth ? "true" : "false");
}

void put_integer(Writer *writer, const char *key, int64_t integer) {
  Numeral numeral;
  snprintf(numeral.text, sizeof numeral.text, "%lld", (long long)integer);
  writer->put(writer, key, SCALAR_LITERAL, numeral.text);
}

void put_count(Writer *writer, const char *key, uint64_t count) {
  writer->put(writer, key, SCALAR_LITERAL, count_text(count).text);
}

void put_decimal(Writer *writer, const char *key, double value) {
  writer->put(writer, key, SCALAR_LITERAL, number_for_programs(number_from_double(value)).text);
}

void put_seconds(Writer *writer, const char *key, double seconds) {
  Numeral numeral;
  snprintf(numeral.text, sizeof numeral.text, "%.6f", seconds > 0 ? seconds : 0);
  writer->put(writer, key, SCALAR_LITERAL, numeral.text);
}

void put_number(Writer *writer, const char *key, Number number) {
  begin_object(writer, key);
  writer->put(writer, "value", SCALAR_VALUE, number_for_programs(number).text);
  if (number.is_exact) {
    char *fraction = format_fraction(number.fraction);
    put_text(writer, "exact", fraction);
    free(fraction);
  }
  end_object(writer);
}
