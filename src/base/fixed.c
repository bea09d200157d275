#include "base/fixed.h"

static const int64_t two_pi = 6746518852, ln_2 = 744261118;

// Both are Taylor series, in Horner's form.
int64_t fixed_sine(int64_t numerator, int64_t denominator)
{
    int64_t turn = (numerator % denominator + denominator) % denominator * FIXED_ONE / denominator;
    int64_t in_half = turn % (FIXED_ONE / 2),
            quarter = in_half < FIXED_ONE / 4 ? in_half : FIXED_ONE / 2 - in_half;
    int64_t angle = quarter * two_pi / FIXED_ONE, square = angle * angle / FIXED_ONE,
            sum = FIXED_ONE;
    for (int64_t n = 15; n > 1; n -= 2)
        sum = FIXED_ONE - sum * square / FIXED_ONE / (n * (n - 1));
    return (turn < FIXED_ONE / 2 ? sum : -sum) * angle / FIXED_ONE;
}

int64_t fixed_halving(int64_t numerator, int64_t denominator)
{
    int64_t exponent = numerator % denominator * ln_2 / denominator, sum = FIXED_ONE;
    for (int64_t n = 12; n > 0; n--)
        sum = FIXED_ONE - sum * exponent / FIXED_ONE / n;
    return sum >> numerator / denominator;
}

// To square a number from 1 to 2 doubles its logarithm, which shows the next bit of that.
int64_t fixed_log2(uint64_t value)
{
    int whole = 63 - __builtin_clzll(value);
    uint64_t mantissa = whole > 30 ? value >> (whole - 30) : value << (30 - whole);
    int64_t log = (int64_t)whole * FIXED_LOG_ONE;
    for (int64_t bit = FIXED_LOG_ONE / 2; bit; bit /= 2) {
        mantissa = mantissa * mantissa / FIXED_ONE;
        if (mantissa / 2 >= FIXED_ONE) {
            mantissa /= 2;
            log += bit;
        }
    }
    return log;
}
