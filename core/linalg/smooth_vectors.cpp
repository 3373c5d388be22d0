#include "core/linalg/smooth_vectors.h"

namespace selvage {

Eigen::MatrixXf orthonormalized(Eigen::MatrixXd vectors) {
    // What is left of a vector that the others span, in single precision.
    constexpr double dependentShare = 1e-6;
    int count = 0;
    for (int j = 0; j < vectors.cols(); ++j) {
        Eigen::VectorXd vector = vectors.col(j);
        const double length = vector.norm();
        for (int k = 0; k < count; ++k) {
            vector -= vectors.col(k).dot(vector) * vectors.col(k);
        }
        if (vector.norm() > dependentShare * length) {
            vectors.col(count++) = vector.normalized();
        }
    }
    return vectors.leftCols(count).cast<float>();
}

Eigen::MatrixXf smoothVectors(const BlockMatrix& matrix, std::span<const int> functions) {

    const int count = std::ssize(functions);
    const Eigen::MatrixXf scalar =
        orthonormalized(matrix.quadraticFields(functions, matrix.points()[functions[0]]));
    const int components = matrix.components();
    Eigen::MatrixXf vectors = Eigen::MatrixXf::Zero(count * components, scalar.cols() * components);
    for (int c = 0; c < components; ++c) {
        vectors(Eigen::seqN(c, count, components), Eigen::seqN(c, scalar.cols(), components)) = scalar;
    }
    return vectors;
}

} // namespace selvage
