#pragma once

#include "master/commands/risk_options.h"
