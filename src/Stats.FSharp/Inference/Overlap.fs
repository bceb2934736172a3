namespace Tailspan.Stats

/// The variance of sums of scores when neighbouring responses overlap.
type internal Overlap(lags: int, taus: float[], sample: PredictiveSample) =
    let correlations =
        let sorted = Array.sort sample.Response

        taus
        |> Array.map (fun tau ->
            Hits.below (Moments.quantileOfSorted tau sorted) sample.Response
            |> Hits.autocorrelations sample.Periods lags)

    /// For orthonormal weights, by level, a square root of the variance of their sums with scores of unit variance.
    member _.Roots(weights: float[][]) : float[][][] =
        let dated = weights |> Array.map (Hits.byPeriod sample.Periods)

        let products =
            dated
            |> Array.map (fun a ->
                dated
                |> Array.map (fun b ->
                    Array.init lags (fun index ->
                        Hits.laggedProduct (index + 1) a b + Hits.laggedProduct (index + 1) b a)))

        correlations
        |> Array.map (fun byLag ->
            products
            |> Array.mapi (fun i -> Array.mapi (fun j sums -> Moments.dot byLag sums + (if i = j then 1.0 else 0.0)))
            |> Basis.squareRoot 1.0)
