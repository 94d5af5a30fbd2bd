#include "master/input/sheets/end_titles.h"

#include "master/input/sheets/titles.h"

#include <stdio.h>

// Words that name an end by themselves, and those that need a noun.
static const char *const SIDES[2] = {
    "source|from|src|local|origin|tail|start|side a|a side|a end|end a|end 1|endpoint a|endpoint 1|ingress",
    "target|to|dst|dest|destination|remote|neighbor|neighbour|peer|head|end|side b|side z|b side|z side|b "
    "end|"
    "z end|end b|end z|end 2|endpoint b|endpoint z|endpoint 2|egress"};
static const char *const MARKS[2] = {"a|1", "b|z|2"};

static const char *const NODES =
    "device|device name|switch|router|node|node name|hostname|host|system name|"
    "node object name|system|sys name|device id|node id|vertex|name|id|site|pop|city|location|as";
static const char *const PORTS = "port|interface|intf|intrfce|iface|int|if|port id|interface name|if "
                                 "name|port name|termination|terminations";

// The noun's position among the nouns, or 0.
static unsigned noun_beside(const char *title, const char *sides, const char *nouns) {
  for (Spelling side = first_spelling(sides); side.start; side = next_spelling(side)) {
    const char *rest = after_words(title, side.start, side.length);
    unsigned position = rest ? spelling_of(rest, nouns) : 0;
    if (position)
      return position;
  }
  unsigned position = 1;
  for (Spelling noun = first_spelling(nouns); noun.start; noun = next_spelling(noun), position++) {
    const char *rest = after_words(title, noun.start, noun.length);
    if (rest && spelling_of(rest, sides))
      return position;
  }
  return 0;
}

unsigned noun_rank(const char *title, int side, const char *nouns) {
  unsigned position = noun_beside(title, SIDES[side], nouns);
  return position ? position : noun_beside(title, MARKS[side], nouns);
}

unsigned end_rank(const char *title, int side) {
  // The first few nouns are devices, and "Side A" beside "Device A" is something else.
  enum { PLAINEST_WORDS = 2, WORDS_BEFORE_DEVICES = 5, DEVICE_NOUNS = 15, FIRST_NOUN_RANK = 3 };
  if (!contains_any(title, "a|e|i|o|u|src|dst")) // spares a matrix of numbers the search below
    return 0;
  unsigned word = spelling_of(title, SIDES[side]);
  if (word && word <= WORDS_BEFORE_DEVICES)
    return word <= PLAINEST_WORDS ? 1 : 2;
  if (word)
    return FIRST_NOUN_RANK + DEVICE_NOUNS + 1;
  unsigned noun = noun_rank(title, side, NODES);
  if (noun)
    return FIRST_NOUN_RANK + noun + (noun > DEVICE_NOUNS);
  noun = spelling_of(title, side ? "device id|system name" : NODES); // as CDP and LLDP head the neighbour
  return noun && noun <= DEVICE_NOUNS ? BARE_NOUN_RANK + noun : 0;
}

// "Device A Port" is the title of an end, and then a noun.
static unsigned noun_after_end(const char *title, int side) {
  char end[64];
  for (size_t length = 1; length < sizeof end && title[length - 1]; length++) {
    unsigned noun = spelling_of(title + length, PORTS);
    if (!noun)
      continue;
    snprintf(end, sizeof end, "%.*s", (int)length, title);
    if (noun_rank(end, side, NODES))
      return noun;
  }
  return 0;
}

unsigned port_rank(const char *title, int side) {
  enum { NETBOX_RANK = 50, GRAPHVIZ_RANK = 60 };
  if (!contains_any(title, "port|int|if|name|termin")) // spares most attributes the search below
    return 0;
  if (spelling_of(title, side ? "dst_port" : "src_port"))
    return 1;
  if (spelling_of(title, side ? "side_b_name" : "side_a_name"))
    return NETBOX_RANK;
  if (spelling_of(title, side ? "headport" : "tailport"))
    return GRAPHVIZ_RANK;
  unsigned noun = noun_rank(title, side, PORTS);
  noun = noun ? noun : noun_after_end(title, side);
  if (noun)
    return 1 + noun;
  noun = spelling_of(title, PORTS);
  return noun ? BARE_NOUN_RANK + noun : 0;
}

bool names_port(const char *title, int side) {
  return contains_any(title, "name") && noun_rank(title, side, "port name");
}

bool names_slot(const char *title, int side) {
  return contains_any(title, "slot|module|card|shelf|blade") &&
         noun_rank(title, side, "slot|module|card|line card|shelf|blade");
}

bool names_site(const char *title, int side) {
  return contains_any(title, "site") && noun_rank(title, side, "site");
}

bool could_name_node(const char *title) {
  return noun_beside(title, MARKS[0], NODES) || noun_beside(title, MARKS[1], NODES);
}

EndNoun noun_of_end(const char *title) {
  Words words = words_of(title);
  if (has_word(&words, "site|pop|city|location"))
    return END_PLACE;
  return has_word(&words, "id") ? END_IDENTIFIER : END_NAME;
}
