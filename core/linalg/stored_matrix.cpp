#include "core/linalg/stored_matrix.h"

namespace selvage {

float StoredMatrix::tolerance() const {
    // What the second preconditioner allows.
    return 1e-4F;
}

FloatBlock StoredMatrix::block(std::span<const int> points, std::span<const int> functions) const {
    const int size = components();
    FloatBlock entries(size * std::ssize(points), size * std::ssize(functions));
    for (int row = 0; row < entries.rows(); ++row) {
        const float* const from = transposed_.col(size * points[row / size] + row % size).data();
        float* to = entries.row(row).data();
        for (const int function : functions) {
            if (size == 3) {
                Eigen::Vector3f::Map(to) = Eigen::Vector3f::Map(from + 3 * function);
            } else {
                *to = from[function];
            }
            to += size;
        }
    }
    return entries;
}

} // namespace selvage
