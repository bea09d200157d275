// The registers of Konami's SCC and SCC+ sound chips. Time is in Z80 cycles, their own clock.
#pragma once

#include <stdint.h>

enum { SCC_CHANNELS = 5, SCC_WAVE_LENGTH = 32 };

// Where the registers lie in their 256 bytes.
typedef enum {
    SCC_ORIGINAL,   // channels 4 and 5 share a wave
    SCC_COMPATIBLE, // an SCC+ posing as an SCC
    SCC_PLUS,
} SccLayout;

typedef struct {
    uint8_t waves[SCC_CHANNELS][SCC_WAVE_LENGTH];
    uint16_t periods[SCC_CHANNELS];
    uint8_t volumes[SCC_CHANNELS];
    uint8_t enabled;
    uint8_t test; // the "deformation" register
    uint64_t rotating_since;
} Scc;

void scc_power_on(Scc *scc);
uint8_t scc_peek(const Scc *scc, SccLayout layout, uint8_t address, uint64_t time);
uint8_t scc_read(Scc *scc, SccLayout layout, uint8_t address, uint64_t time);
void scc_write(Scc *scc, SccLayout layout, uint8_t address, uint8_t value, uint64_t time);
