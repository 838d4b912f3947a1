// The multigrid's kernels for CUDA. numpy_kernels.py states what each computes, and layout.py the margins.
//
// No thread reads what another thread of the same launch writes, so there are no barriers and no atomics.
// Sums therefore repeat to the last bit, and this file runs unchanged as host C++, a thread at a time.
// It includes no header, so NVRTC alone compiles it. The first parameter is always the number of items.

#define KERNEL extern "C" __global__ void
#define THREAD ((int)(blockIdx.x * blockDim.x + threadIdx.x))
#define THREADS ((int)(gridDim.x * blockDim.x))
#define FOR_EACH(i, from, count) for (int i = (from) + THREAD; i < (from) + (count); i += THREADS)

// The margin at each end of a flat array is strides[0] long, and so the nodes start there.
struct Grid {
    int nodes, axes;
    const int* strides;

    // The sum of term(link, neighbour) over the links of node i.
    template <typename Real, typename Term>
    __device__ Real around(const Real* __restrict__ links, int i, Term term) const {
        const int row = nodes + 2 * strides[0];
        Real total = 0;
        for (int axis = 0; axis < axes; ++axis, links += row) {
            const int stride = strides[axis];
            total += term(links[i], i + stride);
            total += term(links[i - stride], i - stride);
        }
        return total;
    }
};

// Both colours in one pass: a black node works out its red neighbours' values for itself.
KERNEL relax_from_zero(int nodes, int axes, const int* strides, const float* __restrict__ links,
                       const bool* __restrict__ red, const float* __restrict__ inverse,
                       const float* __restrict__ source, float* __restrict__ values) {
    const Grid grid = {nodes, axes, strides};
    FOR_EACH(i, strides[0], nodes) {
        float total = source[i];
        if (!red[i]) {
            total += grid.around(links, i, [=](float link, int j) { return link * (source[j] * inverse[j]); });
        }
        values[i] = total * inverse[i];
    }
}

// The residual after relax_from_zero: the black nodes balance, and a red one is out by its inflow.
KERNEL red_inflow(int nodes, int axes, const int* strides, const float* __restrict__ links,
                  const bool* __restrict__ red, const float* __restrict__ values, float* __restrict__ residual) {
    const Grid grid = {nodes, axes, strides};
    FOR_EACH(i, strides[0], nodes) {
        residual[i] = red[i] ? grid.around(links, i, [=](float link, int j) { return link * values[j]; }) : 0.0f;
    }
}

KERNEL relax(int nodes, int axes, const int* strides, const float* __restrict__ links,
             const bool* __restrict__ red, const float* __restrict__ inverse, int relax_red,
             const float* __restrict__ source, const float* __restrict__ before, float* __restrict__ after) {
    const Grid grid = {nodes, axes, strides};
    FOR_EACH(i, strides[0], nodes) {
        if (red[i] == (relax_red != 0)) {
            const float inflow = grid.around(links, i, [=](float link, int j) { return link * before[j]; });
            after[i] = (inflow + source[i]) * inverse[i];
        } else {
            after[i] = before[i];
        }
    }
}

// In both transfers a grid is [the axes before, planes, inner], and an item is a coarse node.
KERNEL restrict_planes(int count, int coarse_planes, int fine_planes, int inner, const long long* kept,
                       const float* __restrict__ below, const float* __restrict__ above,
                       const float* __restrict__ fine, float* __restrict__ coarse) {
    FOR_EACH(i, 0, count) {
        const int line = i / inner, plane = (int)kept[line % coarse_planes];
        const int j = (line / coarse_planes * fine_planes + plane) * inner + i % inner;
        float total = fine[j];
        if (plane > 0) total += below[i] * fine[j - inner];
        if (plane + 1 < fine_planes) total += above[i] * fine[j + inner];
        coarse[i] = total;
    }
}

// A coarse node writes its own fine node and, if the next plane was dropped, the one there.
KERNEL prolong_planes(int count, int coarse_planes, int fine_planes, int inner, const long long* kept,
                      const float* __restrict__ below, const float* __restrict__ above,
                      const float* __restrict__ coarse, float* __restrict__ fine, int add) {
    FOR_EACH(i, 0, count) {
        const int line = i / inner, c = line % coarse_planes, plane = (int)kept[c];
        const int j = (line / coarse_planes * fine_planes + plane) * inner + i % inner;
        const bool last = c + 1 == coarse_planes;
        fine[j] = add ? fine[j] + coarse[i] : coarse[i];
        if (plane + 1 < (last ? fine_planes : (int)kept[c + 1])) {
            float between = above[i] * coarse[i];
            if (!last) between += below[i + inner] * coarse[i + inner];
            fine[j + inner] = add ? fine[j + inner] + between : between;
        }
    }
}

KERNEL apply_inverse(int count, const long long* live, const double* __restrict__ columns,
                     const float* __restrict__ source, float* __restrict__ values) {
    FOR_EACH(i, 0, count) {
        double total = 0;
        for (int j = 0; j < count; ++j) total += columns[j * count + i] * source[live[j]];
        values[live[i]] = (float)total;
    }
}

// The kernels with `sums` fuse a dot product into their pass. Each thread leaves its share there for `fold`.
KERNEL outflow(int nodes, int axes, const int* strides, const double* __restrict__ links,
               const double* __restrict__ leak, const double* __restrict__ values, double* __restrict__ flows,
               double* __restrict__ sums) {
    const Grid grid = {nodes, axes, strides};
    double energy = 0;
    FOR_EACH(i, strides[0], nodes) {
        const double own = values[i];
        const double flow =
            leak[i] * own + grid.around(links, i, [=](double link, int j) { return link * (own - values[j]); });
        flows[i] = flow;
        energy += own * flow;
    }
    sums[THREAD] = energy;
}

KERNEL products(int count, const float* __restrict__ correction, const double* __restrict__ residual,
                const double* __restrict__ flows, double* __restrict__ sums) {
    double descent = 0, overlap = 0;
    FOR_EACH(i, 0, count) {
        descent += correction[i] * residual[i];
        overlap += correction[i] * flows[i];
    }
    sums[2 * THREAD] = descent;
    sums[2 * THREAD + 1] = overlap;
}

KERNEL turn(int count, double* __restrict__ direction, const float* __restrict__ correction, double inertia) {
    FOR_EACH(i, 0, count) direction[i] = correction[i] + inertia * direction[i];
}

KERNEL advance(int count, double step, const double* __restrict__ direction, const double* __restrict__ flows,
               double* __restrict__ values, double* __restrict__ residual, double scale,
               float* __restrict__ scaled, double* __restrict__ sums) {
    double square = 0;
    FOR_EACH(i, 0, count) {
        const double left = residual[i] - step * flows[i];
        values[i] += step * direction[i];
        residual[i] = left;
        scaled[i] = (float)(scale * left);
        square += left * left;
    }
    sums[THREAD] = square;
}

// Add every count-th share. An even count keeps the two interleaved sums of `products` apart.
KERNEL fold(int count, int length, const double* __restrict__ shares, double* __restrict__ folded) {
    FOR_EACH(i, 0, count) {
        double total = 0;
        for (int j = i; j < length; j += count) total += shares[j];
        folded[i] = total;
    }
}
