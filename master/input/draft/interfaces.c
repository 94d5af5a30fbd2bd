#include "master/input/draft/interfaces.h"

#include "master/input/sheets/titles.h"

#include <ctype.h>
#include <string.h>

// What follows one of the prefixes, if it starts with a digit.
static const char *number_after(const char *name, const char *prefixes) {
  for (Spelling prefix = first_spelling(prefixes); prefix.start; prefix = next_spelling(prefix)) {
    const char *rest = after_words(name, prefix.start, prefix.length);
    rest = rest ? rest + strspn(rest, " -_") : NULL;
    if (rest && isdigit((unsigned char)*rest))
      return rest;
  }
  return NULL;
}

const char *number_of_bundle(const char *name) {
  return number_after(name,
                      "po|port channel|ae|be|bundle ether|bond|lag|eth trunk|trk|bagg|bridge aggregation");
}

bool looks_like_interface(const char *name) {
  static const char PREFIXES[] = "eth|ether|ethernet|et|en|ens|enp|eno|em|swp|port|gi|gig|gige|gigabit "
                                 "ethernet|ge|fa|fe|fast ethernet|te|"
                                 "ten|ten gige|ten gigabit ethernet|xe|xge|twe|fo|forty gige|hu|hundred "
                                 "gige|se|serial|sfp|sfp sfpplus|if|"
                                 "intf|iface|mgmt|veth|nic";
  const char *digits = name + strcspn(name, "0123456789");
  bool has_slots = *digits && strchr(digits, '/') && !digits[strspn(digits, "0123456789/.:")];
  bool is_containerlab = *name == 'e' && digits == name + 1 && strchr(digits, '-'); // "e1-1"
  return has_slots || is_containerlab || number_after(name, PREFIXES) || number_of_bundle(name);
}
