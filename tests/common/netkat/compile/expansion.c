// Recursive descent over the rules' own text.
#include "tests/common/netkat/compile/expansion.h"

#include "common/base/vector.h"

#include <assert.h>
#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { DEEPEST_CHOICE = 12 };

typedef struct {
  const GrammarRule *rules;
  Random *random;
  FILE *out;
  uint32_t ports, switches, width;
  uint32_t miss_odds; // 0 for none
  uint64_t habits;    // seeds the choices that hold for the whole text
} Expansion;

typedef struct {
  uint32_t index, outer_index, depth;
} Place;

static void expand(const Expansion *expansion, const char *text, const char *end, Place place);

static uint32_t count_for(const Expansion *expansion, char letter) {
  int name = toupper(letter);
  return name == 'P' ? expansion->ports : name == 'S' ? expansion->switches : expansion->width;
}

static void expand_one_of(const Expansion *expansion, const char *alternatives, Random *random, Place place) {
  uint32_t count = 1;
  for (const char *at = alternatives; *at; at++)
    count += *at == '|';
  for (uint32_t skipped = place.depth > DEEPEST_CHOICE ? 0 : random_below(random, count); skipped; skipped--)
    alternatives = strchr(alternatives, '|') + 1;
  place.depth++;
  expand(expansion, alternatives, strchrnul(alternatives, '|'), place);
}

static const char *expand_rule(const Expansion *expansion, const char *name, Place place) {
  size_t length = 0;
  while (isalpha(name[length]) || name[length] == '_')
    length++;
  const GrammarRule *rule = expansion->rules;
  while (rule->name && (strlen(rule->name) != length || strncmp(rule->name, name, length) != 0))
    rule++;
  assert(rule->name);
  Random habit = {expansion->habits + (uint64_t)(rule - expansion->rules)};
  if (rule->near_misses && expansion->miss_odds && place.depth <= DEEPEST_CHOICE &&
      one_in(expansion->random, expansion->miss_odds))
    expand_one_of(expansion, rule->near_misses, expansion->random, place);
  else
    expand_one_of(expansion, rule->usual, isupper(*name) ? &habit : expansion->random, place);
  return name + length;
}

static const char *expand_repetition(const Expansion *expansion, const char *text, Place place) {
  const char *end = strchr(text, '`');
  const char *separator = text[1] == '/' ? " else " : text[1] == 'o' ? " or " : (char[]){text[1], ' ', '\0'};
  uint32_t count = count_for(expansion, text[0]);
  uint32_t sure = 1 + random_below(expansion->random, count);
  const char *before = "";
  for (uint32_t index = 1; index <= count; index++) {
    if (islower(text[0]) && index != sure && one_in(expansion->random, 2))
      continue;
    fputs(before, expansion->out);
    expand(expansion, text + 2, end, (Place){index, place.index, place.depth});
    before = separator;
  }
  return end + 1;
}

static uint32_t random_number(const Expansion *expansion, char bound) {
  return isdigit(bound) ? random_below(expansion->random, (uint32_t)(bound - '0'))
                        : 1 + random_below(expansion->random, count_for(expansion, bound));
}

static void expand(const Expansion *expansion, const char *text, const char *end, Place place) {
  while (text < end) {
    char symbol = *text++;
    if (symbol == '$')
      text = expand_rule(expansion, text, place);
    else if (symbol == '`')
      text = expand_repetition(expansion, text, place);
    else if (symbol == '%')
      fprintf(expansion->out, "%u", random_number(expansion, *text++));
    else if (symbol == '#' || symbol == '^')
      fprintf(expansion->out, "%u", symbol == '#' ? place.index : place.outer_index);
    else
      fputc(symbol, expansion->out);
  }
}

char *expand_grammar(const GrammarRule *rules, const char *start, Random *random) {
  const uint32_t ports[] = {2, 3, 4, 4, 4, 4, 5};
  const uint32_t miss_odds[] = {0, 40, 15, 15, 6};
  char *text = NULL;
  size_t size = 0;
  Expansion expansion = {.rules = rules, .random = random, .out = open_memstream(&text, &size)};
  expansion.ports = ports[random_below(random, LENGTH(ports))];
  expansion.switches = 2 + random_below(random, 2);
  expansion.width = 8 + random_below(random, 5);
  expansion.miss_odds = miss_odds[random_below(random, LENGTH(miss_odds))];
  expansion.habits = random_below(random, UINT32_MAX);
  expand(&expansion, start, start + strlen(start), (Place){1, 1, 0});
  fclose(expansion.out);
  return text;
}
