// The C library's functions are the reference.
#include "base/phasor.h"

#include <math.h>

#include "unit.h"

static const double TOLERANCE = 1e-13;

TEST(from_angle_over_several_turns_in_both_directions)
{
    for (int step = -2000; step <= 2000; step++) {
        double turns = step / 1000.0;
        assert_true(cabs(phasor_from_angle(turns) - cexp(2 * M_PI * turns * I)) < TOLERANCE);
    }
    assert_true(cabs(phasor_from_angle(-1e-30) - 1) < TOLERANCE);
}

TEST(angle_and_magnitude_in_all_quadrants)
{
    for (int x = -20; x <= 20; x++) {
        for (int y = -20; y <= 20; y++) {
            assert_true(fabs(phasor_angle(x + y * I) - atan2(y, x) / (2 * M_PI)) < TOLERANCE);
            assert_true(fabs(phasor_magnitude(x + y * I) - hypot(x, y)) < TOLERANCE);
        }
    }
}
