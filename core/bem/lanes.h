#pragma once

#include <array>
#include <cmath>
#include <cstring>

namespace selvage {

enum class InstructionSet { Baseline, Avx2, Avx512 };

/// The best that this processor has, within any limit set.
[[nodiscard]] InstructionSet instructionSet();
/// For comparing the code paths. Call it while nothing is being solved.
void limitInstructionSet(InstructionSet limit);
[[nodiscard]] inline int laneCount() {
    return instructionSet() == InstructionSet::Avx512 ? 16 : 8;
}

template <int Width>
struct LaneType;
template <>
struct LaneType<8> {
    using Type [[gnu::vector_size(32), gnu::aligned(4)]] = float;
};
template <>
struct LaneType<16> {
    using Type [[gnu::vector_size(64), gnu::aligned(4)]] = float;
};

/// A number for each of several points, held in one vector register.
template <int Width>
struct Lanes {
    typename LaneType<Width>::Type values;

    Lanes() = default;
    Lanes(float same) : values(same - typename LaneType<Width>::Type{}) {}

    [[nodiscard]] static Lanes load(const float* from) {
        Lanes lanes;
        lanes.values = *reinterpret_cast<const typename LaneType<Width>::Type*>(from);
        return lanes;
    }
    void store(float* to) const { *reinterpret_cast<typename LaneType<Width>::Type*>(to) = values; }

    Lanes& operator+=(const Lanes& other) {
        values += other.values;
        return *this;
    }
    friend Lanes operator+(const Lanes& a, const Lanes& b) {
        Lanes result;
        result.values = a.values + b.values;
        return result;
    }
    friend Lanes operator-(const Lanes& a, const Lanes& b) {
        Lanes result;
        result.values = a.values - b.values;
        return result;
    }
    friend Lanes operator*(const Lanes& a, const Lanes& b) {
        Lanes result;
        result.values = a.values * b.values;
        return result;
    }

    [[nodiscard]] Lanes inverseRoot() const {
        Lanes result;
        for (int i = 0; i < Width; ++i) {
            result.values[i] = 1 / std::sqrt(values[i]);
        }
        return result;
    }
    [[nodiscard]] float sum() const {
        using Four [[gnu::vector_size(16)]] = float;
        std::array<Four, Width / 4> parts;
        std::memcpy(parts.data(), &values, sizeof(values));
        Four four = parts[0];
        for (int i = 1; i < Width / 4; ++i) {
            four += parts[i];
        }
        return (four[0] + four[2]) + (four[1] + four[3]);
    }
};

template <int Width>
using LaneVector = std::array<Lanes<Width>, 3>;

template <int Width>
Lanes<Width> dot(const LaneVector<Width>& a, const LaneVector<Width>& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

// Each of these compiles the whole of a kernel, inlined, for one instruction set.
template <class Kernel>
[[gnu::flatten, gnu::noinline]] void runBaseline(const Kernel& kernel) {
    kernel.template operator()<8>();
}
#if defined(__x86_64__)
template <class Kernel>
[[gnu::flatten, gnu::target("avx2,fma")]] void runAvx2(const Kernel& kernel) {
    kernel.template operator()<8>();
}
template <class Kernel>
[[gnu::flatten, gnu::target("avx512f,fma")]] void runAvx512(const Kernel& kernel) {
    kernel.template operator()<16>();
}
#endif

/// Calls kernel<laneCount()>() with the processor's best instructions.
template <class Kernel>
void vectorized(const Kernel& kernel) {
#if defined(__x86_64__)
    switch (instructionSet()) {
    case InstructionSet::Avx512:
        return runAvx512(kernel);
    case InstructionSet::Avx2:
        return runAvx2(kernel);
    case InstructionSet::Baseline:
        break;
    }
#endif
    runBaseline(kernel);
}

} // namespace selvage
