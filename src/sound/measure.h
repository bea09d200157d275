// Figures of a sound. Silence has 0 for each.
#pragma once

#include "sound/mixer.h"

// The root mean square and the greatest size, where full scale is 1.
double samples_level(Samples samples);
double samples_peak(Samples samples);
// Of the strongest partial above 20 Hz, to a hundredth of a hertz.
double samples_frequency(Samples samples);
