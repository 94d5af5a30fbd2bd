#include "master/input/formats/router_output.h"

#include "master/input/sheets/titles.h"

#include <ctype.h>
#include <string.h>

// Each is long enough not to start a sheet's title.
static const char *const BANNERS[] = {
    "Building configuration",
    "Current configuration :",
    "User Access Verification",
    "Last login:",
    "--More--",
    "Capability codes:",
    "Codes: C - ",
    "Codes: K - ",
    "Codes: L - ",
    "Cisco IOS Software",
    "Cisco IOS XE Software",
    "Cisco IOS XR Software",
    "Cisco Nexus Operating System",
    "--- JUNOS ",
    "{master",
    "Hello, this is FRR",
    "OSPF Router with ID",
    "OSPFv3 Router with ID",
    "OSPF database, Area",
    "OSPF AS SCOPE",
    "IS-IS Level-1 Link",
    "IS-IS Level-2 Link",
    "IS-IS level 1 link",
    "IS-IS level 2 link",
    "BGP table version",
    "BGP router identifier",
    "Total entries displayed",
    "Last table change time",
    "show ip ",
    "show ipv6 ",
    "show isis ",
    "show ospf ",
    "show lldp ",
    "show cdp ",
    "show bgp ",
    "show route ",
    "show interface",
    "show version",
};

static bool is_banner(const char *line) {
  for (size_t i = 0; i < LENGTH(BANNERS); i++)
    if (tolower((unsigned char)*line) == tolower((unsigned char)*BANNERS[i]) &&
        strncasecmp(line, BANNERS[i], strlen(BANNERS[i])) == 0)
      return true;
  return false;
}

const char *after_prompt(const char *line) {
  size_t length = strcspn(line, "#>$ \t,;|\n");
  const char *mark = line + length + (length && line[length - 1] == ']' && line[length] == ' ');
  return length && *mark && strchr("#>$", *mark) && mark[-1] != '-' ? mark + 1 : NULL;
}

// "r1#show", "RP/0/CPU0:r1#sh", "ops@mx1> show", "<HUAWEI>display", "ops@leaf:~$ net show", or a prompt
// alone.
static bool is_prompt(const char *line) {
  static const char COMMANDS[] =
      "show|sho|sh|display|dis|get|terminal|term|enable|configure|conf|exit|net|nv|sudo|"
      "vtysh|lldpctl|lldpcli|ip|set|/";
  const char *command = after_prompt(line);
  if (!command)
    return false;
  command += strspn(command, " ");
  Spelling word = {command, *command == '/' ? 1 : strcspn(command, " \n")};
  return !word.length || word_is(word, COMMANDS);
}

bool is_prompt_or_banner(const char *line) { return is_prompt(line) || is_banner(line); }

// A log shows what it is near its start, and searching all of a long list would slow its reading.
RowPlace find_router_output(const char *text) {
  enum { SEARCHED_LINES = 2000 };
  for (size_t line = 1; *text && line <= SEARCHED_LINES; line++) {
    text += strspn(text, " \t");
    if (is_prompt_or_banner(text))
      return (RowPlace){text, line};
    text = strchrnul(text, '\n');
    text += *text == '\n';
  }
  return (RowPlace){0};
}
