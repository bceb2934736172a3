namespace Tailspan.Stats

open System

/// A statistic that is chi-square in large samples if the forecasts are right.
type Backtest =
    {
        Statistic: float
        Degrees: int
        PValue: float
    }

/// Tests that outcomes fall below their forecast quantile as often as they should, and unpredictably.
/// They assume that forecasts do not overlap. A series has one value for each period, and NaN where it has none.
[<RequireQualifiedAccess>]
module Backtests =
    let private chiSquare (degrees: int) (statistic: float) =
        {
            Statistic = max 0.0 statistic
            Degrees = degrees
            PValue = Numerics.chiSquareSurvival degrees statistic
        }

    /// The Bernoulli log likelihood, with 0 log 0 = 0.
    let private likelihood (rate: float) (misses: int) (hits: int) =
        let term count probability =
            if count = 0 then 0.0 else float count * log probability

        term misses (1.0 - rate) + term hits rate

    let private bestLikelihood (misses: int) (hits: int) =
        likelihood (float hits / float (misses + hits)) misses hits

    /// 1 where the outcome is at or below its forecast, 0 where it is above, and NaN where either is missing.
    let hits (forecasts: float[]) (outcomes: float[]) : float[] =
        let result = Array.create forecasts.Length nan

        for t in 0 .. result.Length - 1 do
            if outcomes[t] <= forecasts[t] then
                result[t] <- 1.0
            elif outcomes[t] > forecasts[t] then
                result[t] <- 0.0

        result

    /// The likelihood ratio test that the rate of hits is tau (Kupiec, 1995).
    let kupiec (tau: float) (hits: float[]) : Backtest =
        let counts = [| 0; 0 |]

        for hit in hits do
            if not (Double.IsNaN hit) then
                counts[int hit] <- counts[int hit] + 1

        chiSquare 1 (2.0 * (bestLikelihood counts[0] counts[1] - likelihood tau counts[0] counts[1]))

    /// The likelihood ratio test that a hit is as likely after a hit as after a miss (Christoffersen, 1998).
    let independence (hits: float[]) : Backtest =
        let moves = Array.zeroCreate<int> 4

        for t in 1 .. hits.Length - 1 do
            let move = 2.0 * hits[t - 1] + hits[t]

            if not (Double.IsNaN move) then
                moves[int move] <- moves[int move] + 1

        let markov = bestLikelihood moves[0] moves[1] + bestLikelihood moves[2] moves[3]
        chiSquare 1 (2.0 * (markov - bestLikelihood (moves[0] + moves[2]) (moves[1] + moves[3])))

    /// Christoffersen's test of conditional coverage: the sum of the two statistics above.
    let conditionalCoverage (tau: float) (hits: float[]) : Backtest =
        chiSquare 2 ((kupiec tau hits).Statistic + (independence hits).Statistic)

    /// The dynamic quantile test (Engle and Manganelli, 2004): hit - tau is regressed on a constant, `lags` earlier
    /// hits and the forecast. A regressor that adds nothing, as when there is no hit, costs no degree of freedom.
    /// None if there are no more complete rows than regressors.
    let dynamicQuantile (lags: int) (tau: float) (forecasts: float[]) (hits: float[]) : Backtest option =
        let rows = ResizeArray<int> hits.Length
        let mutable run = 0

        for t in 0 .. hits.Length - 1 do
            run <- if Double.IsNaN hits[t] then 0 else run + 1

            if run > lags then
                rows.Add t

        let lagged (values: float[]) (lag: int) (shift: float) =
            let column = Array.zeroCreate<float> rows.Count

            for row in 0 .. column.Length - 1 do
                column[row] <- values[rows[row] - lag] - shift

            column

        if rows.Count <= lags + 2 then
            None
        else
            let regressors =
                Array.init (lags + 1) (fun lag ->
                    if lag = 0 then
                        lagged forecasts 0 0.0
                    else
                        lagged hits lag 0.0)

            let basis =
                Design.withIntercept regressors rows.Count
                |> Basis.directions 1e-8
                |> Array.choose id

            let surprises = lagged hits 0 tau

            let explained =
                basis |> Array.sumBy (fun direction -> pown (Moments.dot direction surprises) 2)

            Some(chiSquare basis.Length (explained / (tau * (1.0 - tau))))
