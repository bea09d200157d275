#include "base/phasor.h"

#include <math.h>

static const double RADIANS_PER_TURN = 6.283185307179586;

// With these lengths, each series is exact to about 15 digits in the range in which it is used.
enum { SINE_TERMS = 7, ARC_TANGENT_TERMS = 10 };

// Taylor's series in Horner's form, for up to an eighth of a turn.
static double complex from_small_angle(double radians)
{
    double square = radians * radians, sine = 1, cosine = 1;
    for (int n = 2 * SINE_TERMS; n > 0; n -= 2) {
        sine = 1 - sine * (square / (n * (n + 1)));
        cosine = 1 - cosine * (square / (n * (n - 1)));
    }
    return cosine + I * (radians * sine);
}

double complex phasor_from_angle(double turns)
{
    static const double complex QUARTER_TURNS[] = {1, I, -1, -I};
    double fraction = turns - floor(turns);
    int quarters = (int)(4 * fraction + 0.5);
    double rest = fraction - quarters / 4.0;
    return QUARTER_TURNS[quarters % 4] * from_small_angle(RADIANS_PER_TURN * rest);
}

double phasor_magnitude(double complex phasor)
{
    return sqrt(creal(phasor) * creal(phasor) + cimag(phasor) * cimag(phasor));
}

static double tangent_of_half(double tangent)
{
    return tangent / (1 + sqrt(1 + tangent * tangent));
}

// For a tangent from 0 to 1. Gregory's series converges quickly for a quarter of the angle.
static double arc_tangent(double tangent)
{
    double small = tangent_of_half(tangent_of_half(tangent)), sum = 0;
    for (int n = 2 * ARC_TANGENT_TERMS - 1; n > 0; n -= 2)
        sum = 1.0 / n - small * small * sum;
    return 4 * small * sum / RADIANS_PER_TURN;
}

double phasor_angle(double complex phasor)
{
    double x = fabs(creal(phasor)), y = fabs(cimag(phasor));
    if (x == 0 && y == 0)
        return 0;
    double turns = y <= x ? arc_tangent(y / x) : 0.25 - arc_tangent(x / y);
    if (creal(phasor) < 0)
        turns = 0.5 - turns;
    return cimag(phasor) < 0 ? -turns : turns;
}
