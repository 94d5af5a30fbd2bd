#pragma once

#include "master/sheets/names.h"
