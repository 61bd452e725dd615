#pragma once

// Runs the firmware's entry module, and returns if that ends. Script stops with a crash where the C stack would pass
// `stack_limit`, which may be null.
void xs_host_run(void *stack_limit);
