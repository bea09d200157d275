"""Something for each part of each sound chip to play."""
import math

from listening import opll, ppi, psg, scc, wait

SINE = dict(enumerate(round(127 * math.sin(i * math.pi / 16)) for i in range(32)))
SAW = dict(enumerate(range(-128, 128, 8)))
DRUM_TUNING = opll({0x16: 0x20, 0x17: 0x50, 0x18: 0xC0, 0x26: 5, 0x27: 5, 0x28: 1, 0x36: 1, 0x37: 0x11, 0x38: 0x11})


def join(parts):
    return [entry for part in parts for entry in part]


def fm_notes(instrument, channel=0, sustain=0):
    return join(opll({0x30 + channel: instrument << 4 | 1, 0x10 + channel: number, 0x20 + channel: 0x11 | octave << 1 | sustain})
                + wait(30) + opll({0x20 + channel: 1 | octave << 1 | sustain}) + wait(15)
                for number, octave in ((0x22, 4), (0x01, 2), (0x59, 5)))


def own(*registers):
    return opll(dict(enumerate(registers))) + fm_notes(0, 3)


TUNES = {
    "psg-tones": join(psg({7: 0xB8, 2 * i: period, 2 * i + 1: period >> 8, 8 + i: volume}) + wait(30) + psg({8 + i: 0})
                      for i, period, volume in ((0, 254, 15), (1, 1710, 12), (2, 28, 9), (0, 428, 6))),
    "psg-noise": join(psg({7: 0xB7, 6: period, 8: 14}) + wait(40) for period in (1, 8, 31)),
    "psg-envelopes": join(psg({7: 0xB8, 0: 200, 11: 0, 12: 6, 13: shape, 8: 16}) + wait(35) for shape in (0, 4, *range(8, 16))),
    "psg-buzz": join(psg({7: 0xBF, 11: 32, 12: 0, 13: shape, 8: 16}) + wait(40) for shape in (8, 10)),
    "psg-samples": psg({7: 0xBF}) + join(psg({8: 8 + value // 17}) for _ in range(70) for value in SINE.values()) + wait(20),
    "click": join(ppi({0: 0x0E | i % 2}) + psg({0: 0}) * 5 for i in range(400)) + wait(20),
    "scc": scc(SINE) + scc({0x60 + at: value for at, value in SAW.items()}) + join(
        scc({0x80 + 2 * i: period, 0x81 + 2 * i: period >> 8, 0x8A + i: volume, 0x8F: 1 << i}) + wait(30)
        for i, period, volume in ((0, 253, 15), (3, 900, 9), (4, 60, 5))),
    **{f"fm-{instrument}": fm_notes(instrument, instrument % 9) for instrument in range(1, 16)},
    "fm-sustained": fm_notes(3, sustain=0x20),
    "fm-sine": own(0x20, 0x21, 0x3F, 0, 0, 0xF0, 0, 0x05),
    "fm-slow": own(0xE2, 0xF1, 0x50, 0x5B, 0x43, 0x54, 0x34, 0x26),
    **{f"fm-{name}": DRUM_TUNING + join(opll({0x0E: 0x20 | 1 << bit}) + wait(20) + opll({0x0E: 0x20}) + wait(5) for _ in range(4))
       for bit, name in enumerate(["hi_hat", "cymbal", "tom", "snare", "bass_drum"])},
}
