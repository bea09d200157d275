// Hints to the compiler, and a few general macros. msxtest needs GCC or Clang.
#pragma once

#ifndef __has_feature
#define __has_feature(feature) 0 // NOLINT(bugprone-reserved-identifier)
#endif

// With the sanitizers' checks inlined too, the Z80 would take ten minutes to compile.
#if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer) || !defined(__OPTIMIZE__)
#define ALWAYS_INLINE static inline
#else
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#endif
#define MAYBE_UNUSED __attribute__((unused))
#define NOINLINE __attribute__((noinline))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
// Stops the compiler from turning an `if` into a conditional move. A move is not predicted, so the
// instructions after it would have to wait for the condition.
#define KEEP_BRANCH() __asm__ volatile("")

// To GCC, plain `printf` means the dialect of the host's own C library, which may lack C99's
// formats.
#ifdef __clang__
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#else
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(gnu_printf, format_at, first_at)))
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
// Gives -1, 0 or 1, for a comparison function.
#define COMPARE_NUMBERS(a, b) (((a) > (b)) - ((a) < (b)))
