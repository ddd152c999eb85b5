#include "cli/durations.hpp"

#include <unistd.h>

#include <iomanip>
#include <iostream>
#include <sstream>
#include <utility>

namespace mpeval::cli {

std::string describe_seconds(double seconds) {
  std::pair<double, const char*> unit{1e-6, "us"};
  for (const auto& larger :
       {decltype(unit){1e-3, "ms"}, {1, "s"}, {60, "min"}, {3600, "h"}, {86400, "days"}, {31557600, "years"}}) {
    if (seconds >= larger.first) unit = larger;
  }
  const double count = seconds / unit.first;
  std::ostringstream text;
  text << std::setprecision(count < 99.5 ? 2 : 3) << count << ' ' << unit.second;
  return text.str();
}

ProgressWatch::Handler terminal_progress() {
  if (isatty(STDERR_FILENO) == 0) return {};
  return [shown = -1](double done, double seconds_left) mutable {
    const int percent = static_cast<int>(100 * done);
    if (percent == std::exchange(shown, percent) && done < 1) return;
    std::cerr << "\r\033[K";
    if (done < 1) std::cerr << percent << "% done, about " << describe_seconds(seconds_left) << " left";
  };
}

}  // namespace mpeval::cli
