#include <cstdlib>

namespace {

/// For a test that is run without CTest: costs that a user has measured must not sway it.
[[maybe_unused]] const int without_tuning = setenv("MPEVAL_TUNING", "none", /*overwrite=*/0);

}  // namespace
