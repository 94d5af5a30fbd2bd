#include "master/export/drawing.h"
