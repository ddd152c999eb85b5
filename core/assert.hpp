#pragma once

#include <cassert>

/// States an invariant or a precondition that only a bug of ours can break. Bad input gets an exception instead.
/// Under NDEBUG the condition is compiled but not run, so it cannot rot, and what it alone names counts as used.
#ifdef NDEBUG
#define MPEVAL_ASSERT(...) static_cast<void>(false && (__VA_ARGS__))
#else
#define MPEVAL_ASSERT(...) assert((__VA_ARGS__))
#endif
