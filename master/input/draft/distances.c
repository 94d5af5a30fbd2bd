// How long each cable is, for a rate of failure per length: as the file says, or else as the crow flies.
#include "master/input/draft/assembly.h"

#include "master/input/sheets/names.h"

#include <math.h>
#include <string.h>

// NAN for an empty text, and INFINITY for one that is no angle up to `largest`.
static double read_angle(const char *text, size_t length, double largest) {
  char *copy = format_string("%.*s", (int)length, text);
  char *comma = strchr(copy, ',');
  if (comma)
    *comma = '.';
  char *end;
  double angle = strtod(copy, &end);
  bool is_valid = end > copy && (!*end || strcmp(end, "\u00B0") == 0) && fabs(angle) <= largest;
  angle = is_placeholder(copy) ? NAN : is_valid ? angle : INFINITY;
  free(copy);
  return angle;
}

static bool read_coordinate(Assembly *assembly, const DraftAttribute *attribute, uint32_t item,
                            double largest, double *angle) {
  const char *text = value_text(attribute, value_at(attribute, item));
  *angle = read_angle(text, strlen(text), largest);
  if (!isinf(*angle))
    return true;
  bad_input(assembly->draft->error, "'%.*s' is not in decimal degrees, from -%g to %g", quoted_length(text),
            text, largest, largest);
  return locate_value(assembly, attribute, item);
}

static bool read_pair(Assembly *assembly, const DraftAttribute *const attributes[2], uint32_t item,
                      Coordinates *place) {
  return read_coordinate(assembly, attributes[0], item, 90, &place->latitude) &&
         read_coordinate(assembly, attributes[1], item, 180, &place->longitude);
}

bool are_known(Coordinates place) { return isfinite(place.latitude) && isfinite(place.longitude); }

// TopoHub's `pos` is a JSON list of longitude and latitude. Graphviz's, with a comma, is a place on the page.
bool locate_node(Assembly *assembly, uint32_t node, Coordinates *place) {
  const DraftAttribute *const *cast = assembly->cast[OWNER_NODE];
  const char *list = value_text(cast[ROLE_POSITION], value_at(cast[ROLE_POSITION], node));
  const char *second = strchr(list, ';');
  if (!read_pair(assembly, cast + ROLE_LATITUDE, node, place))
    return false;
  if (!are_known(*place) && second)
    *place = (Coordinates){read_angle(second + 1, strlen(second + 1), 90),
                           read_angle(list, (size_t)(second - list), 180)};
  return true;
}

bool locate_end(Assembly *assembly, uint32_t edge, int side, Coordinates *place) {
  return read_pair(assembly, assembly->cast[OWNER_EDGE] + ROLE_LATITUDE + 2 * (size_t)side, edge, place) &&
         (are_known(*place) || locate_node(assembly, assembly->draft->edges.items[edge].ends[side], place));
}

// The haversine formula on a sphere of 6,371 km.
double great_circle_millimetres(Coordinates a, Coordinates b) {
  const double radians = M_PI / 180;
  const double radius = 6371e6;
  double north = sin((b.latitude - a.latitude) * radians / 2);
  double east = sin((b.longitude - a.longitude) * radians / 2);
  double haversine = north * north + cos(a.latitude * radians) * cos(b.latitude * radians) * east * east;
  return 2 * radius * asin(sqrt(fmin(haversine, 1)));
}

static bool measure_by_coordinates(Assembly *assembly, uint32_t edge, Rational *metres) {
  Coordinates a, b;
  if (!locate_end(assembly, edge, 0, &a) || !locate_end(assembly, edge, 1, &b))
    return false;
  if (are_known(a) && are_known(b))
    *metres = rational_fraction(assembly->network->rationals,
                                (uint64_t)llround(great_circle_millimetres(a, b)), 1000);
  return true;
}

bool read_distance(Assembly *assembly, uint32_t edge, Rational *metres) {
  const DraftAttribute *attribute = assembly->cast[OWNER_EDGE][ROLE_DISTANCE];
  const char *text = value_text(attribute, edge_value(assembly, attribute, edge));
  Quantity distance = {0};
  if (*text &&
      !read_titled_quantity(assembly->network->rationals, text, unit_of_lengths(attribute->name).text,
                            DIMENSION_DISTANCE, &distance, assembly->draft->error))
    return locate_value(assembly, attribute, edge);
  *metres = distance.dimension ? distance.value : NO_RATIONAL;
  if (distance.dimension)
    return true;
  if (!measure_by_coordinates(assembly, edge, metres))
    return false;
  if (*metres != NO_RATIONAL || !*text)
    return true;
  bad_input(assembly->draft->error, "'%.*s' has no unit; give the column one, as with --rename '%s=km'",
            quoted_length(text), text, attribute->original);
  return locate_value(assembly, attribute, edge);
}
