#include "master/report/document.h"

#include "common/base/numeral.h"

#include <json.h>
#include <string.h>

// json-c returns NULL only when memory runs out.
static Json *allocated(Json *value) {
  if (!value)
    memory_exhausted();
  return value;
}

Json *json_new_object(void) { return allocated(json_object_new_object()); }
Json *json_new_array(void) { return allocated(json_object_new_array()); }
Json *json_from_text(const char *text) { return allocated(json_object_new_string(text)); }
Json *json_from_natural(uint64_t number) { return allocated(json_object_new_uint64(number)); }
Json *json_from_bool(bool truth) { return allocated(json_object_new_boolean(truth)); }

// Frees the numeral.
static Json *from_numeral(char *numeral) {
  Json *number = allocated(json_object_new_double_s(strtod(numeral, NULL), numeral));
  free(numeral);
  return number;
}

Json *json_from_seconds(double seconds) {
  return from_numeral(format_string("%.6f", seconds > 0 ? seconds : 0));
}

Json *json_from_number(const Rationals *rationals, Rational number, Precision precision) {
  enum { DIGITS = 15 };
  mpq_srcptr value = rational_value(rationals, number);
  char *numeral = format_decimal(value, DIGITS);
  if (number != RATIONAL_ONE && strcmp(numeral, "1") == 0) {
    free(numeral);
    numeral = copy_string(mpq_cmp_ui(value, 1, 1) < 0 ? "0.999999999999999" : "1.000000000000001");
  }
  Json *object = json_new_object();
  // With a point, a whole number too reads back as a decimal, here and in typed languages.
  json_put(object, "value", from_numeral(format_string("%s%s", numeral, strpbrk(numeral, ".e") ? "" : ".0")));
  free(numeral);
  if (precision == EXACT) {
    char *fraction = format_fraction(value);
    json_put(object, "exact", json_from_text(fraction));
    free(fraction);
  }
  return object;
}

Json *json_from_packet(const Fields *fields, Bindings packet) {
  Json *object = json_new_object();
  FOR_EACH (binding, packet)
    json_put(object, field_name(fields, binding->field), json_from_natural(binding->value));
  return object;
}

Json *json_put(Json *object, const char *key, Json *value) {
  if (json_object_object_add(object, key, value) != 0)
    memory_exhausted();
  return value;
}

Json *json_append(Json *array, Json *value) {
  if (json_object_array_add(array, value) != 0)
    memory_exhausted();
  return value;
}

Json *json_share(const Json *value) { return json_object_get((Json *)value); }
void json_free(Json *value) { json_object_put(value); }

bool json_is_object(const Json *value) { return json_object_is_type(value, json_type_object); }
bool json_is_array(const Json *value) { return json_object_is_type(value, json_type_array); }
bool json_is_text(const Json *value) { return json_object_is_type(value, json_type_string); }
bool json_is_decimal(const Json *value) { return json_object_is_type(value, json_type_double); }

Json *json_get(const Json *object, const char *key) { return json_object_object_get(object, key); }
bool json_has(const Json *object, const char *key) { return json_object_object_get_ex(object, key, NULL); }
size_t json_length(const Json *array) { return json_is_array(array) ? json_object_array_length(array) : 0; }
Json *json_at(const Json *array, size_t index) { return json_object_array_get_idx(array, index); }

void json_for_each_member(const Json *object, MemberVisitor *visit, void *context) {
  struct json_object_iterator end = json_object_iter_end(object);
  for (struct json_object_iterator member = json_object_iter_begin((Json *)object);
       !json_object_iter_equal(&member, &end); json_object_iter_next(&member))
    visit(context, json_object_iter_peek_name(&member), json_object_iter_peek_value(&member));
}

static const char *as_text(const Json *value, int layout) {
  const char *text = json_object_to_json_string_ext((Json *)value, layout | JSON_C_TO_STRING_NOSLASHESCAPE);
  if (!text)
    memory_exhausted();
  return text;
}

const char *json_text(const Json *value) {
  return json_is_text(value) ? json_object_get_string((Json *)value) : as_text(value, JSON_C_TO_STRING_PLAIN);
}

uint64_t json_natural_at(const Json *object, const char *key) {
  return json_object_get_uint64(json_get(object, key));
}
bool json_is_true_at(const Json *object, const char *key) {
  return json_object_get_boolean(json_get(object, key));
}

void json_write(const Json *document, FILE *out) {
  fprintf(out, "%s\n", as_text(document, JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED));
}

Json *json_parse(const char *text) { return json_tokener_parse(text); }
