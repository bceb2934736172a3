namespace Tailspan.Stats

/// IVX-QR (Lee, 2016, Journal of Econometrics 192) and its moving block bootstrap (Fan and Lee, 2019, ibid. 213).
[<RequireQualifiedAccess>]
module internal Lee =
    /// Lee's C for an absolute correlation of hits with shocks. The knots are inferred from his published p-values.
    let tuning (correlation: float) : float =
        let knots = [| 0.13, 6.0; 0.43, 83.0; 0.50, 104.0; 0.67, 118.0 |]

        match knots |> Array.tryFindIndex (fun (at, _) -> correlation <= at) with
        | Some 0 -> 6.0
        | Some above ->
            let (left, low), (right, high) = knots[above - 1], knots[above]
            low + (high - low) * (correlation - left) / (right - left)
        | None -> 118.0 + 82.0 * (correlation - 0.67)

    /// A regression of the response, less the ordinary intercept, on the instruments alone.
    type private Regression =
        {
            Instruments: float[][]
            Response: float[]
            Slopes: float[]
        }

    let private regressions (problem: TestProblem) : Regression[] =
        let sample = problem.Sample
        let shocks = Array.init sample.Predictors.Length (Instruments.shocks sample)
        let means = Array.map Moments.mean sample.Predictors

        let constantAt (level: int) =
            let hits = Hits.below 0.0 problem.Residuals[level]

            shocks
            |> Array.map (Moments.correlation hits >> abs)
            |> Array.fold (fun largest value -> if value > largest then value else largest) 0.0
            |> tuning

        problem.Ordinary
        |> Array.mapi (fun level ordinary ->
            let given = problem.Settings.LeeC
            let constant = if given.HasValue then given.Value else constantAt level
            let root = max 0.0 (1.0 - constant / float problem.Rows)

            let instruments =
                sample.Predictors |> Array.map (fun x -> Instruments.ivx root x[0] x)

            let intercept =
                ordinary.Coefficients[0] - Moments.dot means ordinary.Coefficients[1..]

            let response = sample.Response |> Array.map (fun value -> value - intercept)

            match QuantileRegression.fit ordinary.Tau instruments response with
            | Error(FitError.CollinearColumn column) -> raise (UntestableException(TestError.NoInstrument column))
            | Error error -> raise (UntestableException(TestError.Fit error))
            | Ok fit ->
                {
                    Instruments = instruments
                    Response = response
                    Slopes = fit.Coefficients
                })

    let ivxQr (problem: TestProblem) : Estimate[] =
        let densities = problem.Densities(DensityEstimator.Kernel, Density.robustBandwidth)

        regressions problem
        |> Array.mapi (fun level regression ->
            let estimate =
                problem.Estimator(Instruments.project regression.Instruments regression.Instruments)

            estimate level densities[level] regression.Slopes)

    /// The share of resamples whose slope is at least `slope` (side 1), or at most that (side -1). The check loss is
    /// convex, so this is whether it rises on leaving `slope` the other way: a sum over blocks, with no refit.
    let private shareBeyond (draws: int[][]) (length: int) (tau: float) (regression: Regression) slope side : float =
        let rises =
            Array.map2
                (fun instrument response ->
                    let residual, change = response - slope * instrument, side * instrument
                    let isAbove = residual > 0.0 || (residual = 0.0 && change > 0.0)
                    change * (if isAbove then tau else tau - 1.0))
                regression.Instruments[0]
                regression.Response

        let running = Array.scan (+) 0.0 rises

        let blocks =
            Array.init (rises.Length - length + 1) (fun first -> running[first + length] - running[first])

        let mutable count = 0

        for starts in draws do
            let mutable total = 0.0

            for first in starts do
                total <- total + blocks[first]

            if total >= 0.0 then
                count <- count + 1

        // A bootstrap cannot tell a probability below one draw from zero.
        float (max 1 count) / float draws.Length

    let blockBootstrap (problem: TestProblem) : Tester =
        let settings, rows = problem.Settings, problem.Rows

        let length =
            settings.BlockLength.GetValueOrDefault(int (ceil (sqrt (sqrt (float rows)))))

        let stream = settings.Stream "blocks"

        let draws =
            Array.init settings.BootstrapDraws (fun _ ->
                Array.init ((rows + length - 1) / length) (fun _ -> stream.Below(rows - length + 1)))

        let test (tau: float) (regression: Regression) (hypothesis: Hypothesis) =
            let weight = hypothesis.Weights[0][0]
            let share = shareBeyond draws length tau regression (hypothesis.Values[0] / weight)
            let atLeast, atMost = share (float (sign weight)), share (float -(sign weight))
            let twoSided = min 1.0 (2.0 * min atLeast atMost)

            { Wald.blank PredictabilityMethod.FanLee2019 tau hypothesis with
                Estimate = weight * regression.Slopes[0]
                PValue = twoSided
                PValueToCombine = twoSided
                PLess = atLeast
                PGreater = atMost
            }

        Array.map2 test problem.Taus (regressions problem)
