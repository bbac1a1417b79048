// The cards that the stand-in can claim to be, by their published sizes and clocks.
#pragma once

namespace standin {

struct Profile {
  const char* name;
  int major, minor;
  int multiprocessors;
  int threads, blocks, shared_kibibytes;  // of one multiprocessor
  int gibibytes;
  int kilohertz, memory_kilohertz, bus_bits;
  int f64_slowdown;
  bool watchdog;
};

// The first is the default. Its few multiprocessors make small tests stride, and its memory lets a block
// span 2^31 entries.
constexpr Profile profiles[] = {
    {"small", 8, 6, 2, 1536, 16, 100, 40, 1000000, 1215000, 5120, 64, false},
    {"T4", 7, 5, 40, 1024, 16, 64, 15, 1590000, 5001000, 256, 32, false},
    {"GeForce", 8, 6, 28, 1536, 16, 100, 12, 1777000, 7501000, 192, 64, true},  // an RTX 3060 with a display
    {"A100", 8, 0, 108, 2048, 32, 164, 40, 1410000, 1215000, 5120, 2, false},
};

}  // namespace standin
