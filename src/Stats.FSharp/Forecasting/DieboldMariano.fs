namespace Tailspan.Stats

open System

/// A test that two forecasts have the same expected loss.
type AccuracyTest =
    {
        /// Negative when the first forecast has the lower loss.
        Statistic: float
        /// Against a difference either way.
        PValue: float
        /// Against the first forecast being the better.
        PLess: float
    }

/// The test of Diebold and Mariano (1995), with the small-sample correction of Harvey, Leybourne and Newbold (1997).
[<RequireQualifiedAccess>]
module DieboldMariano =
    /// The overlap, horizon - 1, plus the whole part of the cube root of the number of periods.
    let defaultLags (horizon: int) (periods: int) : int =
        horizon - 1 + int (Math.Cbrt(float periods) + 1e-9)

    /// Tests the first loss minus the second, given for each period and NaN where there is none. The variance is
    /// Newey and West's with `lags` lags, and the p-values are from Student's t with n - 1 degrees of freedom.
    /// None if the difference does not vary, or there are no more than twice `horizon` periods.
    let test (horizon: int) (lags: int) (differences: float[]) : AccuracyTest option =
        let observed = differences |> Array.filter (fun value -> not (Double.IsNaN value))
        let count, steps = float observed.Length, float horizon

        if observed.Length <= 2 * horizon || Array.min observed = Array.max observed then
            None
        else
            let mean = Moments.mean observed

            let centred =
                differences
                |> Array.map (fun value -> if Double.IsNaN value then 0.0 else value - mean)

            let mutable sum = Moments.dot centred centred

            for lag in 1 .. min lags (centred.Length - 1) do
                let products = Moments.dot centred[lag..] centred[.. centred.Length - 1 - lag]
                sum <- sum + 2.0 * (1.0 - float lag / float (lags + 1)) * products

            let correction =
                sqrt ((count + 1.0 - 2.0 * steps + steps * (steps - 1.0) / count) / count)

            let statistic = correction * mean * count / sqrt sum

            Some
                {
                    Statistic = statistic
                    PValue = 2.0 * Numerics.studentCdf (count - 1.0) -(abs statistic)
                    PLess = Numerics.studentCdf (count - 1.0) statistic
                }
