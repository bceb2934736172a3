namespace Tailspan.Stats

open System

/// Least-squares slopes of a series on its own previous value.
type internal Persistence =
    {
        /// With an intercept.
        Ar1: float
        /// Through the origin. This is nearer to 1 for a series whose mean is not zero.
        Ar1NoIntercept: float
    }

/// First-order autoregressions.
[<RequireQualifiedAccess>]
module internal Autoregression =
    /// Fits the pairs of neighbouring values in which neither is NaN.
    let persistence (values: float[]) : Persistence =
        let before, after =
            Array.pairwise values
            |> Array.filter (fun (earlier, later) -> not (Double.IsNaN(earlier + later)))
            |> Array.unzip

        let slope (x: float[]) (y: float[]) = Moments.dot x y / Moments.dot x x

        {
            Ar1 = slope (Moments.centre before) (Moments.centre after)
            Ar1NoIntercept = slope before after
        }
