#pragma once

#include "common/model/model.h"
