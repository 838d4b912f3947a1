// What CUDA gives a kernel, for a host compiler: the launch grid, walked a thread at a time.
#include <utility>

// Hidden, or the loader binds the name `advance` to the C library's function.
#define __global__ __attribute__((visibility("hidden")))
#define __device__

struct Extent { unsigned x; };
static thread_local Extent gridDim, blockDim, blockIdx, threadIdx;

// As in cuLaunchKernel, each argument is the address of a parameter's bytes.
template <typename... Parameters, std::size_t... Place>
void call(void (*kernel)(Parameters...), void** arguments, std::index_sequence<Place...>) {
    kernel(*static_cast<Parameters*>(arguments[Place])...);
}

template <typename... Parameters>
void walk(void (*kernel)(Parameters...), unsigned blocks, unsigned threads, bool backwards, void** arguments) {
    gridDim.x = blocks;
    blockDim.x = threads;
    for (unsigned block = 0; block < blocks; ++block) {
        for (unsigned thread = 0; thread < threads; ++thread) {
            blockIdx.x = backwards ? blocks - 1 - block : block;
            threadIdx.x = backwards ? threads - 1 - thread : thread;
            call(kernel, arguments, std::index_sequence_for<Parameters...>());
        }
    }
}

#define LAUNCHER(kernel)                                                                                   \
    extern "C" void launch_##kernel(unsigned blocks, unsigned threads, bool backwards, void** arguments) { \
        walk(kernel, blocks, threads, backwards, arguments);                                               \
    }
