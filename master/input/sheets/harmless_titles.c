#include "master/input/sheets/harmless_titles.h"

#include "common/base/vector.h"
#include "master/input/sheets/end_titles.h"
#include "master/input/sheets/titles.h"

#include <ctype.h>

static const char *const WHOLE_TITLES[] = {
    // Spreadsheets and inventories
    "#|no|nr|row|idx|tenant group|last modified|profile|termination date|install date|installed|order date",
    // The Topology Zoo, TopoHub and the paper's files
    "internal|hyperedge|doubted|geocode id|geocode name|geocode country|geocode append|geocode extent|link "
    "speed|"
    "link speed raw|ecmp fwd|ecmp bwd|pod|level|abtype",
    // Graphviz
    "pos|bb|lp|xlp|head lp|tail lp|rects|xlabel|headlabel|taillabel|shape|style|width|height|fixedsize|"
    "fillcolor|bgcolor|pencolor|fontcolor|fontname|fontsize|colorscheme|penwidth|arrowhead|arrowtail|"
    "arrowsize|constraint|minlen|len|tooltip|href|image|imagescale|imagepos|peripheries|margin|pin|"
    "labelloc|labelangle|labeldistance|labelfloat|labelfontcolor|labelfontname|labelfontsize|labeltooltip|"
    "edgetooltip|headtooltip|tailtooltip|decorate|lhead|ltail|samehead|sametail|headclip|tailclip|sides|"
    "skew|distortion|regular|orientation|gradientangle|nojustify|ordering|rank|layer|sortv|area|root|"
    "tailport|headport|draw|ldraw|hdraw|tdraw|hldraw|tldraw",
    // Gephi, yEd, Cytoscape, d3 and NetJSON
    "x|y|z|r|g|b|size|radius|opacity|alpha|fill|stroke|icon|graphics|label graphics|node graphics|"
    "edge graphics|port graphics|port geometry|port user data|edge anchor|fx|fy|vx|vy|px|py|fixed|selected|"
    "suid|shared name|interaction|shared interaction|local addresses|cost text",
};

// A title is harmless if it has one of the nouns, and besides only nouns, qualifiers and numbers. So "Rack A"
// and `src_ip` are, and "Duct ID" is not.
static const char NOUNS[] =
    "name|names|label|labels|title|alias|id|ids|uuid|guid|key|index|ref|reference|slug|cid|unnamed|"
    "description|descr|desc|comment|comments|note|notes|remark|remarks|info|memo|details|color|colour|tag|"
    "tags|url|tenant|owner|contact|customer|provider|carrier|supplier|vendor|manufacturer|model|platform|os|"
    "version|serial|asset|ticket|role|type|kind|media|medium|connector|rack|room|floor|building|site|"
    "location|city|town|country|region|continent|pop|address|ip|ipv|mac|asn|hostname|fqdn|loopback|subnet|"
    "created|updated|modified|latitude|longitude|lat|lon|lng|coordinates|position|unit|units|device|switch|"
    "router|port|interface|intf|termination|capability|capabilities|holdtime|holdtme|mtu";
static const char QUALIFIERS[] =
    "link|cable|circuit|edge|node|host|system|chassis|demand|flow|service|side|end|a|b|z|source|target|src|"
    "dst|dest|destination|from|to|local|remote|neighbor|neighbour|peer|object|short|full|display|last|by|at|"
    "on|number|no|code|management|mgmt|if";

bool is_harmless_title(const char *title) {
  for (size_t i = 0; i < LENGTH(WHOLE_TITLES); i++)
    if (spelling_of(title, WHOLE_TITLES[i]))
      return true;
  Words words = words_of(title);
  bool is_plain = true;
  FOR_EACH (word, words)
    is_plain &= isdigit((unsigned char)*word->start) || word_is(*word, NOUNS) || word_is(*word, QUALIFIERS);
  return (is_plain && has_word(&words, NOUNS)) || end_rank(title, 0) || end_rank(title, 1);
}
