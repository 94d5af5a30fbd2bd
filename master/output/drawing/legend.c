#include "master/output/drawing/legend.h"

#include "master/output/drawing/xml_text.h"

#include <string.h>

bool is_drawn_destination(const Drawing *drawing, SwitchIndex s) {
  for (size_t i = 0; i < drawing->destination_count; i++)
    if (drawing->destinations[i] == s)
      return true;
  return false;
}

static void write_html_text(const char *text, FILE *out) {
  char *safe = xml_safe_text(text);
  for (const char *next = safe; *next; next++)
    if (strchr("&<>\"[]", *next))
      fprintf(out, "&#%d;", *next);
    else if (*next == '\\')
      fputs("\\\\", out);
    else
      fputc(*next, out);
  free(safe);
}

static void write_swatch(Shade shade, const char *text, FILE *out) {
  fprintf(out, "\n<td bgcolor=\"#%06x\"><font color=\"#%06x\"> %s </font></td>", shade.fill, shade.ink, text);
}

static void write_caption(const Drawing *drawing, FILE *out) {
  fputs("<td align=\"right\">   ", out);
  write_html_text(drawing->legend, out);
  fputs(":</td>", out);
}

static void write_loss_swatches(const Drawing *drawing, LossScale scale, FILE *out) {
  bool has_lossless = false;
  bool has_no_ingress = false;
  for (SwitchIndex s = 0; s < drawing->topology->switches.count; s++)
    if (!is_drawn_destination(drawing, s)) {
      has_lossless |= drawing->switch_losses[s] == 0;
      has_no_ingress |= drawing->switch_losses[s] < 0;
    }
  if (has_no_ingress)
    write_swatch(NO_VALUE_SHADE, "no ingress", out);
  write_caption(drawing, out);
  if (has_lossless)
    write_swatch(LOSSLESS_SHADE, "0", out);
  long double ticks[MOST_TICKS];
  char text[VALUE_TEXT_SIZE];
  for (size_t i = 0, count = loss_ticks(scale, ticks); i < count; i++)
    write_swatch(loss_shade(scale, ticks[i]), spell_loss(ticks[i], text), out);
}

static void write_link_swatches(const Drawing *drawing, LinkScale scale, FILE *out) {
  enum { STEPS = 4 };
  bool has_overload = false;
  bool has_no_value = false;
  for (size_t i = 0; i < drawing->topology->links.count; i++) {
    has_overload |= drawing->link_values[i] > scale.highest;
    has_no_value |= drawing->link_values[i] < 0;
  }
  write_caption(drawing, out);
  char text[VALUE_TEXT_SIZE];
  for (int step = 0; step <= STEPS; step++) {
    long double value = scale.highest * step / STEPS;
    write_swatch(link_shade(scale, value), spell_link_value(scale, value, text), out);
  }
  if (has_overload)
    write_swatch(OVERLOAD_SHADE, "overloaded", out);
  if (has_no_value)
    write_swatch(link_shade(scale, -1), "unknown", out);
}

void write_legend(const ScaledDrawing *scaled, FILE *out) {
  const Drawing *drawing = scaled->drawing;
  fputs("label=<<table border=\"0\" cellpadding=\"4\"><tr><td><font point-size=\"14\"> ", out);
  write_html_text(drawing->title, out);
  fputs(" </font></td></tr>\n<tr><td><table border=\"0\" cellspacing=\"2\" cellpadding=\"4\"><tr>", out);
  if (drawing->destination_count)
    write_swatch(DESTINATION_SHADE, "destination", out);
  if (drawing->switch_losses)
    write_loss_swatches(drawing, scaled->losses, out);
  else
    write_link_swatches(drawing, scaled->links, out);
  fputs("</tr></table></td></tr></table>>;\n", out);
}
