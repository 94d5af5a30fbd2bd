#include "master/input/draft/service_titles.h"

#include "common/base/vector.h"
#include "master/input/sheets/names.h"
#include "master/input/sheets/titles.h"

#include <ctype.h>

#define WORKING_WORDS "enabled|enable|active|up|connected|operational|online|live|lit"
#define IDLE_WORDS                                                                                           \
  "disabled|down|shut|shutdown|inactive|offline|planned|decommissioned|decommissioning|retired|deleted|"     \
  "maintenance|drained|failed|deprecated"

// Whether the title is one of these words, with nothing else that would change its meaning.
static bool is_flag_of(const Words *words, const char *spellings) {
  FOR_EACH (word, *words)
    if (!word_is(*word, spellings) &&
        !word_is(*word,
                 "is|in|under|flag|admin|oper|link|cable|circuit|port|interface|if|node|device|a|b|z|src|"
                 "dst|local|remote"))
      return false;
  return has_word(words, spellings);
}

static bool is_negative_flag(const char *title) {
  Words words = words_of(title);
  return is_flag_of(&words, IDLE_WORDS) || spelling_of(title, "out of service");
}

bool is_status_title(const char *title) {
  Words words = words_of(title);
  return (contains_any(title, "status|lifecycle") &&
          !has_word(&words, "date|time|since|change|changed|note")) ||
         has_word(&words, "state|operstate") || is_flag_of(&words, WORKING_WORDS) ||
         is_negative_flag(title) ||
         spelling_of(title, "in service|is in service|in use|in production|oper|admin");
}

Service service_of(const char *title, const char *value) {
  if (is_negative_flag(title))
    return spelling_of(value, SPELLINGS_OF_NO) || is_placeholder(value) ? SERVICE_IN : SERVICE_OUT;
  if (spelling_of(value, SPELLINGS_OF_YES) ||
      spelling_of(value,
                  WORKING_WORDS "|in service|in use|in production|production|prod|ok|installed|working|"
                                "running|deployed|established|full|forwarding|existing|current|up/up|"
                                "up(1)|is|is-nr|aktiv|in betrieb|actif|activo"))
    return SERVICE_IN;
  Words words = words_of(value);
  return spelling_of(value, SPELLINGS_OF_NO) ||
                 has_word(&words, IDLE_WORDS "|provisioning|future|proposed|out")
             ? SERVICE_OUT
             : SERVICE_UNCLEAR;
}

bool is_kind_title(const char *title) {
  Words words = words_of(title);
  return has_word(&words, "type|kind|media|medium") || spelling_of(title, "style|role|link role|cable role");
}

bool is_idle_kind(const char *value) {
  Words words = words_of(value);
  return contains_any(value, "dcim.power|dcim.console") ||
         has_word(&words, "power|console|usb|invis|invisible|planned|decommissioned");
}

bool is_idle_port(const char *name) {
  if (tolower((unsigned char)*name) != 'p' && tolower((unsigned char)*name) != 'c')
    return false;
  Words words = words_of(name);
  return words.count && word_is(words.items[0], "power|psu|console");
}
