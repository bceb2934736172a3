namespace Tailspan.Stats

open System
open MathNet.Numerics
open MathNet.Numerics.LinearAlgebra

/// Distributions and dense decompositions. This is the only module that names the numerics package.
/// A matrix is an array of its columns.
[<RequireQualifiedAccess>]
module internal Numerics =
    // The package's own threads would ignore the caller's bound on threads.
    let private singleThreaded = lazy (Control.UseSingleThread())

    let private toMatrix (columns: float[][]) =
        singleThreaded.Force()
        Matrix<float>.Build.DenseOfColumnArrays columns

    /// P(Z <= x) for a standard normal Z, accurate far into the lower tail.
    let normalCdf (x: float) : float =
        0.5 * SpecialFunctions.Erfc(-x / sqrt 2.0)

    let normalQuantile (probability: float) : float =
        Distributions.Normal.InvCDF(0.0, 1.0, probability)

    /// P(X > x) for a chi-square X, accurate far into the upper tail.
    let chiSquareSurvival (degrees: int) (x: float) : float =
        if x <= 0.0 then
            1.0
        elif x > 1e6 then
            0.0
        else
            SpecialFunctions.GammaUpperRegularized(float degrees / 2.0, x / 2.0)

    let chiSquareQuantile (degrees: int) (probability: float) : float =
        2.0
        * SpecialFunctions.GammaLowerRegularizedInv(float degrees / 2.0, probability)

    /// P(T <= x) for Student's t.
    let studentCdf (degrees: float) (x: float) : float =
        Distributions.StudentT.CDF(0.0, 1.0, degrees, x)

    /// The inverse of a square matrix, or None if it is singular.
    let tryInverse (columns: float[][]) : float[][] option =
        let inverse = (toMatrix columns).Inverse().ToColumnArrays()

        if inverse |> Array.forall (Array.forall Double.IsFinite) then
            Some inverse
        else
            None

    /// Least-squares coefficients of each response on a design of full column rank, by QR.
    let leastSquares (design: float[][]) (responses: float[][]) : float[][] =
        (toMatrix design).QR().Solve(toMatrix responses).ToColumnArrays()

    /// Eigenvalues of a symmetric matrix, largest first, and their unit eigenvectors.
    let symmetricEigen (columns: float[][]) : float[] * float[][] =
        let decomposition = (toMatrix columns).Evd Symmetricity.Symmetric
        let values = decomposition.EigenValues.ToArray() |> Array.map _.Real
        Array.rev values, Array.rev (decomposition.EigenVectors.ToColumnArrays())
