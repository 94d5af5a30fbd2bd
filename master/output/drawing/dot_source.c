// Nodes are named by number, so users' text stands only in labels, escaped.
#include "master/output/drawing/dot_source.h"

#include "master/input/formats/dot_text.h"
#include "master/output/drawing/legend.h"
#include "master/output/drawing/xml_text.h"

#include <math.h>

// Leading links around the switches in their way takes too long where there are more.
enum { MOST_CURVED_LINKS = 400 };

// With more, the figures on the lines cover each other. A tooltip still gives them.
enum { MOST_LABELLED_LINKS = 120 };

static void write_switch(const ScaledDrawing *scaled, SwitchIndex s, FILE *out) {
  const Drawing *drawing = scaled->drawing;
  long double loss = drawing->switch_losses ? drawing->switch_losses[s] : -1;
  bool is_destination = is_drawn_destination(drawing, s);
  Shade shade = is_destination ? DESTINATION_SHADE : loss_shade(scaled->losses, loss);
  fprintf(out, "n%u [fillcolor=\"#%06x\", fontcolor=\"#%06x\", %slabel=", s, shade.fill, shade.ink,
          is_destination ? "peripheries=2, " : "");
  char *label = xml_safe_text(drawing->topology->switches.items[s].label);
  write_dot_label(label, out);
  free(label);
  char text[VALUE_TEXT_SIZE];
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

// Parallel links are paired in the order of their ports. NO_HANDLE if the link has no partner.
static uint32_t way_back(const Topology *topology, SwitchIndex from, uint32_t link) {
  const uint32_t *first = topology->first_link.items;
  SwitchIndex to = topology->links.items[link].to;
  uint32_t earlier = 0;
  for (uint32_t i = first[from]; i < link; i++)
    earlier += topology->links.items[i].to == to;
  for (uint32_t i = first[to]; i < first[to + 1]; i++)
    if (topology->links.items[i].to == from && !earlier--)
      return i;
  return NO_HANDLE;
}

static void write_link_value(const ScaledDrawing *scaled, long double value, FILE *out) {
  long double width = 1.5L + 3.5L * fminl(1, fmaxl(0, value / scaled->links.highest));
  fprintf(out, " [color=\"#%06x\", penwidth=%.1Lf]", link_shade(scaled->links, value).fill, width);
  char text[VALUE_TEXT_SIZE];
  if (value < 0)
    return;
  spell_link_value(scaled->links, value, text);
  if (scaled->drawing->topology->links.count > MOST_LABELLED_LINKS)
    fprintf(out, " [tooltip=\"%s\"]", text);
  else // on white, since the line may pass under it
    fprintf(out,
            " [label=<<table border=\"0\" cellpadding=\"0\" bgcolor=\"white\"><tr><td>%s</td></tr></table>>]",
            text);
}

// A link and its way back are one line; a link with none is an arrow.
static void write_links(const ScaledDrawing *scaled, SwitchIndex from, FILE *out) {
  const Topology *topology = scaled->drawing->topology;
  const long double *values = scaled->drawing->link_values;
  for (uint32_t i = topology->first_link.items[from]; i < topology->first_link.items[from + 1]; i++) {
    SwitchIndex to = topology->links.items[i].to;
    uint32_t back = way_back(topology, from, i);
    if (comes_first(topology, from, to))
      fprintf(out, "n%u -- n%u%s", from, to, back == NO_HANDLE ? " [dir=forward]" : "");
    else if (back == NO_HANDLE)
      fprintf(out, "n%u -- n%u [dir=back]", to, from);
    else
      continue;
    if (values && values[i] >= 0)
      write_link_value(scaled, fmaxl(values[i], values[back == NO_HANDLE ? i : back]), out);
    fputs(";\n", out);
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

void write_dot_source(const Drawing *drawing, FILE *out) {
  const Topology *topology = drawing->topology;
  ScaledDrawing scaled = {.drawing = drawing};
  if (drawing->switch_losses)
    scaled.losses = loss_scale(drawing->switch_losses, topology->switches.count);
  else
    scaled.links =
        link_scale(drawing->link_values, topology->links.count, drawing->is_utilisation, drawing->limit);
  fputs("graph network {\n"
        "fontname=Helvetica; fontsize=11; bgcolor=white; pad=0.2; size=\"60,60\"; outputorder=edgesfirst;\n"
        "node [shape=box, style=\"rounded,filled\", color=\"#666666\", fontname=Helvetica, fontsize=11];\n"
        "edge [color=\"#8c8c8c\", fontname=Helvetica, fontsize=9];\n",
        out);
  write_legend(&scaled, out);
  for (SwitchIndex s = 0; s < topology->switches.count; s++)
    write_switch(&scaled, s, out);
  if (has_levels(topology))
    write_layers(topology, out);
  else // `nodesep` leaves room for a label between parallel lines
    fprintf(out, "layout=sfdp; start=6; overlap=false; nodesep=0.5; sep=\"+14\"; splines=%s;\n",
            topology->links.count <= MOST_CURVED_LINKS ? "true" : "false");
  for (SwitchIndex s = 0; s < topology->switches.count; s++)
    write_links(&scaled, s, out);
  fputs("}\n", out);
}
