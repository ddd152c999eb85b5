#pragma once

#include <mpeval/extend.hpp>

/// Tabulates the powers of each coordinate, and then forms each term from one entry per variable.
mpeval::extend::Algorithm power_table();
