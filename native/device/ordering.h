// The order of device memory within one launch, which a CPU would otherwise give for free.
#pragma once

#include <cstdint>

#pragma GCC visibility push(hidden)
namespace standin::ordering {

void begin_launch();
void begin_block();
void write(uintptr_t address);
// Faults if a thread on a GPU could see an older value.
void read(uintptr_t address);
void atomic();
void fence();

}  // namespace standin::ordering
#pragma GCC visibility pop
