#include "app/cluster/petsc_iteration.h"

#include "app/cluster/petsc_error.h"

#include <algorithm>
#include <exception>
#include <memory>
#include <petscksp.h>

namespace selvage {
namespace {

template <class Handle, PetscErrorCode (*Destroy)(Handle*)>
struct Owned {
    Handle handle = nullptr;

    Owned() = default;
    Owned(const Owned&) = delete;
    Owned& operator=(const Owned&) = delete;
    ~Owned() {
        // Destroying is collective, and a rank that has failed may be alone.
        if (std::uncaught_exceptions() == 0) {
            Destroy(&handle);
        }
    }
};
using OwnedVector = Owned<Vec, VecDestroy>;

class PetscSolve {
public:
    PetscSolve(const LinearMap& matrix, const LinearMap& preconditioner, Eigen::Index unknowns)
        : maps_{&matrix, &preconditioner}, whole_(unknowns) {
        const auto n = static_cast<PetscInt>(unknowns);
        check(MatCreateShell(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, n, n, this, &matrix_.handle));
        check(MatShellSetOperation(matrix_.handle, MATOP_MULT, reinterpret_cast<void (*)()>(&multiply)));
        check(MatCreateVecs(matrix_.handle, &x_.handle, &b_.handle));
        check(VecScatterCreateToAll(x_.handle, &toAll_.handle, nullptr));
        check(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, n, whole_.data(), &wholeView_.handle));
        check(KSPCreate(PETSC_COMM_WORLD, &solver_.handle));
        KSP solver = solver_.handle;
        check(KSPSetOperators(solver, matrix_.handle, matrix_.handle));
        check(KSPSetType(solver, KSPGMRES));
        check(KSPGMRESSetRestart(solver, KrylovSolver::directionLimit));
        check(KSPGMRESSetCGSRefinementType(solver, KSP_GMRES_CGS_REFINE_IFNEEDED));
        check(KSPSetComputeSingularValues(solver, PETSC_TRUE));
        check(KSPSetConvergenceTest(solver, &judge, this, nullptr));
        PC shell = nullptr;
        check(KSPGetPC(solver, &shell));
        check(PCSetType(shell, PCSHELL));
        check(PCShellSetContext(shell, this));
        check(PCShellSetApply(shell, &precondition));
    }

    KrylovSolver::Outcome improve(Eigen::VectorXd& x, const Eigen::VectorXd& b, double tolerance,
                                  int iterationLimit) {
        KSP solver = solver_.handle;
        tolerance_ = tolerance;
        check(KSPSetTolerances(solver, tolerance, PETSC_DEFAULT, PETSC_DEFAULT, iterationLimit));
        check(KSPSetInitialGuessNonzero(solver, x.isZero(0) ? PETSC_FALSE : PETSC_TRUE));
        check(KSPSetFromOptions(solver));
        distribute(x, x_.handle);
        distribute(b, b_.handle);
        const PetscErrorCode code = KSPSolve(solver, b_.handle, x_.handle);
        if (failure_) {
            std::rethrow_exception(failure_);
        }
        check(code);
        KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
        PetscInt iterations = 0;
        check(KSPGetConvergedReason(solver, &reason));
        check(KSPGetIterationNumber(solver, &iterations));
        scatter(x_.handle, wholeView_.handle, INSERT_VALUES, SCATTER_FORWARD);
        x = whole_;
        return {reason > 0 && x.allFinite(), iterations};
    }

private:
    static void distribute(const Eigen::VectorXd& whole, Vec divided) {
        PetscInt first = 0;
        PetscInt end = 0;
        PetscScalar* own = nullptr;
        check(VecGetOwnershipRange(divided, &first, &end));
        check(VecGetArray(divided, &own));
        std::copy(whole.data() + first, whole.data() + end, own);
        check(VecRestoreArray(divided, &own));
    }

    void scatter(Vec from, Vec to, InsertMode insertion, ScatterMode mode) const {
        check(VecScatterBegin(toAll_.handle, from, to, insertion, mode));
        check(VecScatterEnd(toAll_.handle, from, to, insertion, mode));
    }

    /// No exception may pass through PETSc.
    template <class Work>
    PetscErrorCode guarded(const Work& work) noexcept {
        try {
            work();
            return 0;
        } catch (...) {
            failure_ = std::current_exception();
            return PETSC_ERR_USER;
        }
    }

    PetscErrorCode apply(int map, Vec argument, Vec image) noexcept {
        return guarded([&] {
            scatter(argument, wholeView_.handle, INSERT_VALUES, SCATTER_FORWARD);
            const Eigen::VectorXd term = (*maps_[map])(whole_);
            std::ranges::copy(term, whole_.begin());
            check(VecSet(image, 0));
            scatter(wholeView_.handle, image, ADD_VALUES, SCATTER_REVERSE);
        });
    }

    static PetscErrorCode multiply(Mat matrix, Vec argument, Vec image) {
        PetscSolve* self = nullptr;
        const PetscErrorCode code = MatShellGetContext(matrix, static_cast<void*>(&self));
        return code != 0 ? code : self->apply(0, argument, image);
    }

    static PetscErrorCode precondition(PC shell, Vec argument, Vec image) {
        PetscSolve* self = nullptr;
        const PetscErrorCode code = PCShellGetContext(shell, static_cast<void*>(&self));
        return code != 0 ? code : self->apply(1, argument, image);
    }

    /// As on one machine, the tolerance is on the error of x, which may be far larger than the residual.
    static PetscErrorCode judge(KSP solver, PetscInt iteration, PetscReal residual,
                                KSPConvergedReason* reason, void* context) {
        PetscSolve& self = *static_cast<PetscSolve*>(context);
        return self.guarded([&] {
            *reason = !std::isfinite(residual) ? KSP_DIVERGED_NANORINF
                      : residual == 0          ? KSP_CONVERGED_ATOL
                                               : KSP_CONVERGED_ITERATING;
            if (iteration == 0 || *reason != KSP_CONVERGED_ITERATING) {
                return;
            }
            PetscReal largest = 0;
            PetscReal least = 0;
            PetscReal size = 0;
            Vec x = nullptr;
            check(KSPComputeExtremeSingularValues(solver, &largest, &least));
            check(KSPBuildSolution(solver, nullptr, &x));
            check(VecNorm(x, NORM_2, &size));
            self.amplification_ = std::max(self.amplification_, least > 0 ? 1 / least : 1);
            if (KrylovSolver::caution * self.amplification_ * residual <= self.tolerance_ * size) {
                *reason = KSP_CONVERGED_RTOL;
            }
        });
    }

    std::array<const LinearMap*, 2> maps_;
    Eigen::VectorXd whole_;
    double tolerance_ = 0;
    double amplification_ = 1;
    std::exception_ptr failure_;
    Owned<Mat, MatDestroy> matrix_;
    OwnedVector x_;
    OwnedVector b_;
    /// Of `whole_`.
    OwnedVector wholeView_;
    Owned<VecScatter, VecScatterDestroy> toAll_;
    Owned<KSP, KSPDestroy> solver_;
};

} // namespace

Iteration petscIteration(LinearMap matrix, LinearMap preconditioner) {
    return [matrix = std::move(matrix), preconditioner = std::move(preconditioner)](
               Eigen::VectorXd& x, const Eigen::VectorXd& b, double tolerance, int iterationLimit,
               const Progress& progress) {
        progress.report("Solving", 0);
        return PetscSolve(matrix, preconditioner, b.size()).improve(x, b, tolerance, iterationLimit);
    };
}

} // namespace selvage
