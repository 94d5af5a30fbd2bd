// Graphviz only renders here: each line is an edge with its own points, and each text a node in a fixed
// place.
#include "master/output/drawing/plot.h"

#include "master/input/formats/dot_text.h"
#include "master/output/drawing/drawing.h"
#include "master/output/drawing/xml_text.h"

#include <math.h>

enum { WIDTH = 480, HEIGHT = 340, SAMPLES = 121, FONT_SIZE = 12 }; // in points
enum { USUAL_DECADES = 6, MOST_DECADES = 40, MOST_GRID_LINES = 8 };

// Okabe and Ito's colours, and a dash for each, so that colour is not all that tells curves apart.
static const char *const PENS[MOST_CURVES] = {
    "color=\"#0072b2\"",
    "color=\"#d55e00\", style=dashed",
    "color=\"#009e73\", style=dotted",
    "color=\"#cc79a7\", penwidth=3.5",
    "color=\"#000000\", style=dashed, penwidth=1",
    "color=\"#e69f00\", style=dotted, penwidth=3.5",
    "color=\"#56b4e9\", style=dashed, penwidth=3.5",
    "color=\"#000000\", penwidth=1",
};
static const char GRID_PEN[] = "color=\"#dddddd\", penwidth=0.75",
                  AXIS_PEN[] = "color=\"#444444\", penwidth=1";
static const char LEVEL_PEN[] = "color=\"#777777\", penwidth=1, style=dashed";

typedef struct {
  double x, y;
} Point;

// From 10^lowest to 10^highest.
typedef struct {
  int lowest, highest;
} Decades;

typedef struct {
  const Formulas *formulas;
  FILE *out;
  Decades across, up;
  double points[SAMPLES];
  long double values[MOST_CURVES][SAMPLES];
  unsigned node_count;
} Plot;

static double position_on(Decades axis, long double value, double length) {
  return (double)(log10l(value) - axis.lowest) / (axis.highest - axis.lowest) * length;
}

static void draw_line(Plot *plot, const Point *points, size_t count, const char *pen) {
  if (count < 2)
    return;
  fprintf(plot->out, "origin -- origin [%s, pos=\"%.2f,%.2f", pen, points->x, points->y);
  for (const Point *to = points + 1; to < points + count; to++)
    fprintf(plot->out, " %.2f,%.2f %.2f,%.2f %.2f,%.2f", to[-1].x, to[-1].y, to->x, to->y, to->x, to->y);
  fputs("\"];\n", plot->out);
}

static void draw_segment(Plot *plot, Point from, Point to, const char *pen) {
  draw_line(plot, (Point[]){from, to}, 2, pen);
}

// Takes the text over. `width` is 0 for one that is centred on the place, and else that of a box that starts
// there.
static void draw_text(Plot *plot, Point place, char *text, double width) {
  char *safe = xml_safe_text(text);
  fprintf(plot->out, "t%u [pos=\"%.2f,%.2f\", width=%.2f, label=", plot->node_count++, place.x + width / 2,
          place.y, width / 72);
  write_dot_label(safe, plot->out);
  fputs(width ? " + \"\\l\"];\n" : "];\n", plot->out);
  free(safe);
  free(text);
}

static long double value_of(const Formulas *formulas, Rational number) {
  return number == NO_RATIONAL ? 0 : fraction_to_float(rational_value(formulas->rationals, number));
}

static int decade_of(long double value) { return (int)floorl(log10l(value) + 1e-9L); }

static void sample_formulas(Plot *plot) {
  const Formulas *formulas = plot->formulas;
  plot->across = (Decades){-USUAL_DECADES, 0};
  FOR_EACH (formula, formulas->list)
    if (value_of(formulas, formula->limit) > 0)
      plot->across.lowest = (int)fmax(
          fmin(plot->across.lowest, decade_of(value_of(formulas, formula->limit)) - 1), -MOST_DECADES);
  for (int i = 0; i < SAMPLES; i++) {
    enum { KEPT_BITS = 10 }; // a short point has a short exact value
    int exponent;
    double mantissa = frexp(pow(10, plot->across.lowest * (1 - i / (SAMPLES - 1.0))), &exponent);
    plot->points[i] = ldexp(ceil(ldexp(mantissa, KEPT_BITS)), exponent - KEPT_BITS);
  }
  long double least = value_of(formulas, formulas->level) > 0 ? value_of(formulas, formulas->level) : 1;
  for (size_t curve = 0; curve < formulas->list.count; curve++) {
    evaluate_function(formulas->list.items[curve].function, plot->points, SAMPLES, plot->values[curve]);
    for (int i = 0; i < SAMPLES; i++)
      least = plot->values[curve][i] > 0 ? fminl(least, plot->values[curve][i]) : least;
  }
  plot->up = (Decades){(int)fmax(fmin(decade_of(least), -1), -MOST_DECADES), 0};
}

static char *power_of_ten(int exponent) {
  return exponent < -2 ? format_string("1e%d", exponent) : format_string("%g", pow(10, exponent));
}

static int stride_of(Decades axis) {
  return (axis.highest - axis.lowest + MOST_GRID_LINES - 1) / MOST_GRID_LINES;
}

static void draw_axes(Plot *plot) {
  for (int exponent = 0; exponent >= plot->across.lowest; exponent -= stride_of(plot->across)) {
    double x = position_on(plot->across, powl(10, exponent), WIDTH);
    draw_segment(plot, (Point){x, 0}, (Point){x, HEIGHT}, GRID_PEN);
    draw_text(plot, (Point){x, -FONT_SIZE}, power_of_ten(exponent), 0);
  }
  for (int exponent = 0; exponent >= plot->up.lowest; exponent -= stride_of(plot->up)) {
    double y = position_on(plot->up, powl(10, exponent), HEIGHT);
    draw_segment(plot, (Point){0, y}, (Point){WIDTH, y}, GRID_PEN);
    draw_text(plot, (Point){-2.0 * FONT_SIZE, y}, power_of_ten(exponent), 0);
  }
  draw_line(plot, (Point[]){{0, HEIGHT}, {0, 0}, {WIDTH, 0}}, 3, AXIS_PEN);
  draw_text(plot, (Point){WIDTH / 2.0, -2.5 * FONT_SIZE}, copy_string(plot->formulas->variable), 0);
  draw_text(plot, (Point){-3.0 * FONT_SIZE, HEIGHT + 1.5 * FONT_SIZE}, copy_string(plot->formulas->quantity),
            WIDTH);
}

static bool is_on(Decades axis, long double value) {
  return value > 0 && decade_of(value) >= axis.lowest && value <= 1;
}

static void draw_curve(Plot *plot, size_t curve) {
  const Formulas *formulas = plot->formulas;
  Point points[SAMPLES];
  size_t count = 0;
  for (int i = 0; i <= SAMPLES; i++)
    if (i < SAMPLES && is_on(plot->up, plot->values[curve][i])) {
      points[count++] = (Point){position_on(plot->across, plot->points[i], WIDTH),
                                position_on(plot->up, plot->values[curve][i], HEIGHT)};
    } else {
      draw_line(plot, points, count, PENS[curve]);
      count = 0;
    }
  const ShownFormula *formula = &formulas->list.items[curve];
  long double limit = value_of(formulas, formula->limit), level = value_of(formulas, formulas->level);
  if (is_on(plot->across, limit) && is_on(plot->up, level)) {
    double x = position_on(plot->across, limit, WIDTH);
    draw_segment(plot, (Point){x, position_on(plot->up, level, HEIGHT)}, (Point){x, 0}, LEVEL_PEN);
  }
  double y = -FONT_SIZE * (4.5 + 1.5 * (double)curve);
  char *leading = leading_term_text(formulas, curve);
  draw_segment(plot, (Point){0, y}, (Point){3.0 * FONT_SIZE, y}, PENS[curve]);
  draw_text(plot, (Point){3.5 * FONT_SIZE, y},
            format_string("%s%s%s near 0", formula->title, *formula->title ? ": " : "", leading),
            WIDTH - 3.5 * FONT_SIZE);
  free(leading);
}

bool write_plot(const Formulas *formulas, const char *path, Error *error) {
  char *source;
  size_t size;
  Plot plot = {.formulas = formulas, .out = open_memory_stream(&source, &size)};
  sample_formulas(&plot);
  fprintf(plot.out,
          "graph plot {\nlayout=nop2; pad=0.3;\nnode [shape=plaintext, margin=0, height=0, "
          "fontname=\"Helvetica\", "
          "fontsize=%d];\nedge [penwidth=2];\norigin [pos=\"0,0\", label=\"\", width=0];\n",
          FONT_SIZE);
  draw_axes(&plot);
  long double level = value_of(formulas, formulas->level);
  if (is_on(plot.up, level)) {
    double y = position_on(plot.up, level, HEIGHT);
    draw_segment(&plot, (Point){0, y}, (Point){WIDTH, y}, LEVEL_PEN);
    draw_text(&plot, (Point){FONT_SIZE / 2.0, y + FONT_SIZE * 0.75},
              format_string("limit %s", formulas->level_text), WIDTH / 2.0);
  }
  for (size_t curve = 0; curve < formulas->list.count; curve++)
    draw_curve(&plot, curve);
  fputs("}\n", plot.out);
  close_memory_stream(plot.out);
  bool done = write_picture(source, path, error);
  free(source);
  return done;
}
