// Complex numbers in polar form. These functions use only operations that IEEE 754 defines exactly,
// so they give the same bits on every host, unlike cexp, cabs and carg. Angles are in turns.
#pragma once

#include <complex.h>

// The number with a magnitude of 1 and that angle.
double complex phasor_from_angle(double turns);
double phasor_magnitude(double complex phasor);
// From -0.5 to 0.5. The angle of 0 is 0.
double phasor_angle(double complex phasor);
