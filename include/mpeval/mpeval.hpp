#pragma once

#include "mpeval/compose.hpp"
#include "mpeval/errors.hpp"
#include "mpeval/evaluate.hpp"
#include "mpeval/files.hpp"
#include "mpeval/grid.hpp"
#include "mpeval/notation.hpp"
#include "mpeval/options.hpp"
#include "mpeval/points.hpp"
#include "mpeval/polynomial.hpp"
#include "mpeval/ring.hpp"
#include "mpeval/values.hpp"
