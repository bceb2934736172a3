namespace Tailspan.Stats

/// A linear quantile regression at one level.
type QuantileFit =
    {
        /// The quantile level, strictly between 0 and 1.
        Tau: float
        /// One for each column of the design, in its order.
        Coefficients: float[]
        /// The minimised sum of check losses, in the units of the response.
        Loss: float
        /// False when other coefficients reach the same loss.
        IsUnique: bool
    }

/// Why a quantile regression has no answer. Rows and columns count from zero.
[<RequireQualifiedAccess>]
type FitError =
    /// There are fewer rows than coefficients.
    | TooFewRows of rows: int * parameters: int
    /// The column is zero, or a linear combination of earlier ones.
    | CollinearColumn of column: int
    /// The value is NaN or infinite. Column -1 is the response.
    | NotFinite of row: int * column: int
    /// The simplex method gave up after this many steps.
    | PivotLimitReached of pivots: int

/// The rows First .. First + Count - 1.
[<Struct>]
type Window = { First: int; Count: int }

/// The index of the first window that cannot be fitted, and why.
type WindowError = { Window: int; Error: FitError }

/// Builds design matrices. A matrix is an array of its columns.
[<RequireQualifiedAccess>]
module Design =
    /// A column of `rows` ones, then the predictors, of which there may be none.
    let withIntercept (predictors: float[][]) (rows: int) : float[][] =
        Array.append [| Array.create rows 1.0 |] predictors
