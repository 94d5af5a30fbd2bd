// The frame around the answers of a sweep.
#include "common/base/numeral.h"
#include "master/output/report/program_report.h"

#include <string.h>

bool is_sweep(const ProgramResult *result) {
  FOR_EACH (constant, result->question->constants)
    if (constant->is_swept)
      return true;
  return false;
}

static void put_setting(Writer *writer, Setting setting, Precision precision) {
  Rationals *table = rationals_new();
  bool is_negative = setting.value[0] == '-';
  const char *digits = setting.value + is_negative;
  Rational magnitude = RATIONAL_ZERO;
  read_number(table, digits, strlen(digits), &magnitude, &(Error){0}); // it has been read before
  __mpq_struct value = *rational_value(table, magnitude);
  Number number = number_from_fraction(&value, precision);
  if (is_negative && magnitude != RATIONAL_ZERO) {
    mpz_neg(mpq_numref(&value), mpq_numref(&value)); // in place, so the limbs are not touched
    number.value = -number.value;
  }
  put_number(writer, setting.name, number);
  rationals_free(table);
}

void put_constants(Writer *writer, const ProgramResult *result, size_t index) {
  if (!is_sweep(result))
    return;
  const ProgramQuestion *question = result->question;
  Settings settings = settings_of(question, index);
  begin_object(writer, "constants");
  for (size_t i = 0; i < settings.count; i++)
    if (question->constants.items[i].is_swept)
      put_setting(writer, settings.items[i], question->precision);
  end_object(writer);
  free((void *)settings.items);
}

void write_each_answer(const ProgramResult *result, void (*write)(const ProgramResult *, size_t, FILE *),
                       FILE *out) {
  for (size_t i = 0; i < result->count; i++) {
    if (is_sweep(result)) {
      char *constants = describe_combination(result->question, i);
      fprintf(out, "%s%s:\n", i ? "\n" : "", constants);
      free(constants);
    }
    write(result, i, out);
  }
}

void put_each_answer(const ProgramResult *result, void (*put)(const ProgramResult *, size_t, Writer *),
                     Writer *json) {
  if (!is_sweep(result)) {
    put(result, 0, json);
    return;
  }
  begin_array(json, "results");
  for (size_t i = 0; i < result->count; i++) {
    begin_object(json, NULL);
    put_constants(json, result, i);
    put(result, i, json);
    end_object(json);
  }
  end_array(json);
}
