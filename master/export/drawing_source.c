// Nodes are named by number, so users' text stands only in labels, escaped.
#include "master/export/drawing_source.h"

#include "master/export/drawing_shades.h"
#include "master/formats/dot_text.h"

#include <string.h>

// Leading links around the switches in their way takes too long where there are more.
enum { MOST_CURVED_LINKS = 400 };

static void write_html_text(const char *text, FILE *out) {
  for (; *text; text++)
    if (strchr("&<>\"", *text))
      fprintf(out, "&#%d;", *text);
    else if (*text == '\\')
      fputs("\\\\", out);
    else
      fputc((unsigned char)*text < ' ' ? ' ' : *text, out);
}

static void write_swatch(Shade shade, const char *text, FILE *out) {
  fprintf(out, "\n<td bgcolor=\"#%06x\"><font color=\"#%06x\"> %s </font></td>", shade.fill, shade.ink, text);
}

static void write_legend(const Drawing *drawing, LossScale scale, FILE *out) {
  bool has_lossless = false;
  bool has_no_ingress = false;
  for (SwitchIndex s = 0; s < drawing->topology->switches.count; s++) {
    has_lossless |= s != drawing->destination && drawing->loss_by_switch[s] == 0;
    has_no_ingress |= s != drawing->destination && drawing->loss_by_switch[s] < 0;
  }
  fputs("label=<<table border=\"0\" cellpadding=\"4\"><tr><td><font point-size=\"14\"> ", out);
  write_html_text(drawing->title, out);
  fputs(" </font></td></tr>\n<tr><td><table border=\"0\" cellspacing=\"2\" cellpadding=\"4\"><tr>", out);
  write_swatch(DESTINATION_SHADE, "destination", out);
  if (has_no_ingress)
    write_swatch(NO_INGRESS_SHADE, "no ingress", out);
  fputs("<td align=\"right\">   loss of packets that enter:</td>", out);
  if (has_lossless)
    write_swatch(LOSSLESS_SHADE, "0", out);
  long double ticks[MOST_TICKS];
  char text[LOSS_TEXT_SIZE];
  for (size_t i = 0, count = loss_ticks(scale, ticks); i < count; i++)
    write_swatch(loss_shade(scale, ticks[i]), spell_loss(ticks[i], text), out);
  fputs("</tr></table></td></tr></table>>;\n", out);
}

static void write_switch(const Drawing *drawing, SwitchIndex s, LossScale scale, FILE *out) {
  long double loss = drawing->loss_by_switch[s];
  bool is_destination = s == drawing->destination;
  Shade shade = is_destination ? DESTINATION_SHADE : loss_shade(scale, loss);
  fprintf(out, "n%u [fillcolor=\"#%06x\", fontcolor=\"#%06x\", %slabel=", s, shade.fill, shade.ink,
          is_destination ? "peripheries=2, " : "");
  write_dot_label(drawing->topology->switches.items[s].label, out);
  char text[LOSS_TEXT_SIZE];
  if (!is_destination && loss >= 0)
    fprintf(out, " + \"\\n%s\"", spell_loss(loss, text));
  fputs("];\n", out);
}

// Edges run from the higher level to the lower, which is how `dot` stacks them.
static bool comes_first(const Topology *topology, SwitchIndex a, SwitchIndex b) {
  Level first = topology->switches.items[a].level;
  Level second = topology->switches.items[b].level;
  return first != second ? first > second : a < b;
}

static uint32_t count_links(const Topology *topology, SwitchIndex from, uint32_t end, SwitchIndex to) {
  uint32_t count = 0;
  for (uint32_t i = topology->first_link.items[from]; i < end; i++)
    count += topology->links.items[i].to == to;
  return count;
}

// A link and its way back are one line; a link with none is an arrow.
static void write_links(const Topology *topology, SwitchIndex from, FILE *out) {
  const uint32_t *first = topology->first_link.items;
  for (uint32_t i = first[from]; i < first[from + 1]; i++) {
    SwitchIndex to = topology->links.items[i].to;
    bool has_way_back = count_links(topology, from, i, to) < count_links(topology, to, first[to + 1], from);
    if (comes_first(topology, from, to))
      fprintf(out, "n%u -- n%u%s;\n", from, to, has_way_back ? "" : " [dir=forward]");
    else if (!has_way_back)
      fprintf(out, "n%u -- n%u [dir=back];\n", to, from);
  }
}

static bool has_levels(const Topology *topology) {
  FOR_EACH (node, topology->switches)
    if (!node->level)
      return false;
  return true;
}

static void write_layers(const Topology *topology, FILE *out) {
  fputs("layout=dot; splines=line; ranksep=0.9; nodesep=0.2; nslimit=5;\n", out);
  for (Level level = LEVEL_CORE; level >= LEVEL_EDGE; level--) {
    fputs("{rank=same;", out);
    for (SwitchIndex s = 0; s < topology->switches.count; s++)
      if (topology->switches.items[s].level == level)
        fprintf(out, " n%u", s);
    fputs("}\n", out);
  }
}

void write_drawing_source(const Drawing *drawing, FILE *out) {
  const Topology *topology = drawing->topology;
  LossScale scale = loss_scale(drawing->loss_by_switch, topology->switches.count);
  fputs("graph network {\n"
        "fontname=Helvetica; fontsize=11; bgcolor=white; pad=0.2; size=\"60,60\"; outputorder=edgesfirst;\n"
        "node [shape=box, style=\"rounded,filled\", color=\"#666666\", fontname=Helvetica, fontsize=11];\n"
        "edge [color=\"#8c8c8c\"];\n",
        out);
  write_legend(drawing, scale, out);
  for (SwitchIndex s = 0; s < topology->switches.count; s++)
    write_switch(drawing, s, scale, out);
  if (has_levels(topology))
    write_layers(topology, out);
  else
    fprintf(out, "layout=sfdp; start=6; overlap=false; sep=\"+14\"; splines=%s;\n",
            topology->links.count <= MOST_CURVED_LINKS ? "true" : "false");
  for (SwitchIndex s = 0; s < topology->switches.count; s++)
    write_links(topology, s, out);
  fputs("}\n", out);
}
