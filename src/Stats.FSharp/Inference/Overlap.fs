namespace Tailspan.Stats

open System

/// What overlapping responses do to the variance of an estimate. It all comes from the least-squares residuals, so it
/// does not change with the slopes: a strong predictor costs the tests of the others no power.
/// `predictors` is an orthonormal basis of the centred predictors.
type internal Overlap(lags: int, taus: float[], sample: PredictiveSample, predictors: float[][]) =
    let rows = float sample.Response.Length
    let residuals = Basis.residual predictors (Moments.centre sample.Response)
    let sorted = Array.sort residuals

    /// For each pair of columns and each lag j, the sum of a_t b_{t-j} + b_t a_{t-j}.
    let laggedProducts (columns: float[][]) : float[][][] =
        let dated = columns |> Array.map (Hits.byPeriod sample.Periods)

        let both (a: float[]) (b: float[]) =
            Array.init lags (fun index -> Hits.laggedProduct (index + 1) a b + Hits.laggedProduct (index + 1) b a)

        dated |> Array.map (fun a -> Array.map (both a) dated)

    let ownProducts =
        laggedProducts predictors |> Array.mapi (fun index row -> row[index])

    /// The share of the errors' variance that the regression fits by chance: (K + 1) / T without overlap.
    let absorbed (correlations: float[]) : float =
        let forIntercept = max 1.0 (1.0 + 2.0 * Array.sum correlations)

        let forSlopes =
            ownProducts
            |> Array.sumBy (fun sums -> max 1.0 (1.0 + Moments.dot correlations sums))

        min 0.5 ((forIntercept + forSlopes) / rows)

    /// Autocorrelations of the residuals' normal scores, with the slow share that the regression absorbed put back.
    let correlations =
        let score (residual: float) =
            Numerics.normalQuantile ((float (Array.BinarySearch(sorted, residual)) + 0.5) / rows)

        let seen = Array.map score residuals |> Hits.autocorrelations sample.Periods lags

        let restore (guess: float[]) =
            let share = absorbed guess
            seen |> Array.map (fun value -> value + (1.0 - value) * share)

        seen |> restore |> restore |> restore

    /// The correlation of the hits of two normal variables: Sheppard's integral, by the midpoint rule.
    let normalHitCorrelation (tau: float) (correlation: float) : float =
        let quantile, angle, steps =
            Numerics.normalQuantile tau, asin (Math.Clamp(correlation, -0.999, 1.0)), 16

        let height (step: int) =
            exp (-quantile * quantile / (1.0 + sin (angle * (float step + 0.5) / float steps)))

        Array.average (Array.init steps height) * angle
        / (2.0 * Math.PI * tau * (1.0 - tau))

    /// A tail holds a few clusters of hits, whose own autocorrelations are often far too low. Those implied by the
    /// whole sample are steadier, but miss clustered volatility. The larger set is used.
    let hitCorrelations =
        taus
        |> Array.map (fun tau ->
            let counted =
                Hits.below (Moments.quantileOfSorted tau sorted) residuals
                |> Hits.autocorrelations sample.Periods lags

            List.maxBy Array.sum [ counted; Array.map (normalHitCorrelation tau) correlations ])

    /// The factor on a variance for an estimated density: the residuals lack the absorbed share, and their variance has
    /// only T / (1 + 2 sum of squared autocorrelations) degrees of freedom, of which K + 1 are spent.
    member _.SmallSampleFactor: float =
        let degrees = rows / (1.0 + 2.0 * Moments.dot correlations correlations)

        1.0
        / (1.0 - absorbed correlations)
        / max 0.5 (1.0 - float (predictors.Length + 1) / degrees)

    /// By level, the most that a density may be. A quantile regression bends towards the few clusters in a tail, so its
    /// own residuals crowd at zero; those of least squares do not.
    member _.DensityBounds: float[] =
        let bandwidth = Density.normalBandwidth residuals

        taus
        |> Array.map (fun tau ->
            let quantile = Moments.quantileOfSorted tau sorted
            Density.kernel bandwidth (residuals |> Array.map (fun residual -> residual - quantile)))

    /// For orthonormal weights and a level, a square root of the variance of their sums with scores of unit variance.
    /// In no direction is it less than without overlap.
    member _.Root(weights: float[][]) : int -> float[][] =
        let products = laggedProducts weights

        fun level ->
            let cell (i: int) (j: int) (sums: float[]) =
                Moments.dot hitCorrelations[level] sums + (if i = j then 1.0 else 0.0)

            products |> Array.mapi (cell >> Array.mapi) |> Basis.squareRoot 1.0
