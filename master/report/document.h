// Every answer is built as a JSON document first; tables and CSV are views of it. This hides json-c.
#pragma once

#include "common/fdd/action.h"
#include "common/markov/chain.h"

// NULL is JSON's null. Whatever is put into an object or an array belongs to it.
typedef struct json_object Json;

Json *json_new_object(void);
Json *json_new_array(void);
Json *json_from_text(const char *text);
Json *json_from_natural(uint64_t number);
Json *json_from_bool(bool truth);
Json *json_from_seconds(double seconds);

// {"value": 0.96}, and if EXACT also "exact": "24/25". The value is 0 or 1 only if the number is.
Json *json_from_number(const Rationals *rationals, Rational number, Precision precision);

// {"sw": 2, "pt": 1}
Json *json_from_packet(const Fields *fields, Bindings packet);

// Both return `value`.
Json *json_put(Json *object, const char *key, Json *value);
Json *json_append(Json *array, Json *value);

// Another owner for the same value.
Json *json_share(const Json *value);
void json_free(Json *value);

bool json_is_object(const Json *value);
bool json_is_array(const Json *value);
bool json_is_text(const Json *value);
// False for what json_from_natural() makes.
bool json_is_decimal(const Json *value);

// NULL if absent.
Json *json_get(const Json *object, const char *key);
bool json_has(const Json *object, const char *key);
size_t json_length(const Json *array);
Json *json_at(const Json *array, size_t index);

#define FOR_EACH_ITEM(item, array)                                                                           \
  for (size_t item##_index = 0; item##_index < json_length(array); item##_index++)                           \
    for (Json * (item) = json_at(array, item##_index); item; (item) = NULL)

typedef void MemberVisitor(void *context, const char *key, const Json *value);
void json_for_each_member(const Json *object, MemberVisitor *visit, void *context);

// A string's content, or any other value as JSON. Valid as long as the value.
const char *json_text(const Json *value);
static inline const char *json_text_at(const Json *object, const char *key) {
  return json_text(json_get(object, key));
}
uint64_t json_natural_at(const Json *object, const char *key);
bool json_is_true_at(const Json *object, const char *key);

void json_write(const Json *document, FILE *out);

// NULL if the text is no JSON. What json_text() gave reads back as the same bytes.
Json *json_parse(const char *text);
