namespace Tailspan.Stats

/// Slopes that are about normal, with variance Root * Root'.
type internal Estimate =
    {
        Slopes: float[]
        /// The columns of a square root of the variance.
        Root: float[][]
        Density: float
    }

/// Tests of linear hypotheses from an estimate and its variance.
[<RequireQualifiedAccess>]
module internal Wald =
    /// A result with no figures yet.
    let blank (method: PredictabilityMethod) (tau: float) (hypothesis: Hypothesis) : TestResult =
        {
            Method = method
            Tau = tau
            Hypothesis = hypothesis.Name
            Estimate = nan
            StandardError = nan
            Statistic = nan
            Degrees = hypothesis.Values.Length
            PValue = nan
            PValueToCombine = nan
            TStatistic = nan
            PLess = nan
            PGreater = nan
            Density = nan
            FailedDraws = 0
        }

    /// Sets the statistics, and the p-values that follow from them.
    let withStatistics (statistic: float) (t: float) (result: TestResult) : TestResult =
        let twoSided = Numerics.chiSquareSurvival result.Degrees statistic

        let oneSided (value: float) =
            if result.Degrees = 1 then Numerics.normalCdf value else nan

        { result with
            Statistic = statistic
            PValue = twoSided
            PValueToCombine = twoSided
            TStatistic = t
            PLess = oneSided t
            PGreater = oneSided -t
        }

    /// d' (A A')^-1 d for the matrix A with these rows.
    let private quadraticForm (rows: float[][]) (distances: float[]) : float =
        match Basis.tryOf rows with
        | Error row -> raise (UntestableException(TestError.Fit(FitError.CollinearColumn(row + 1))))
        | Ok basis ->
            let solved = Array.zeroCreate distances.Length

            for row in 0 .. distances.Length - 1 do
                solved[row] <- (distances[row] - Moments.dot basis.Upper[row] solved) / basis.Upper[row][row]

            Moments.dot solved solved

    let test (method: PredictabilityMethod) (tau: float) (estimate: Estimate) (hypothesis: Hypothesis) : TestResult =
        let values = Basis.coordinates hypothesis.Weights estimate.Slopes
        let rows = hypothesis.Weights |> Array.map (Basis.coordinates estimate.Root)

        let result =
            { blank method tau hypothesis with
                Density = estimate.Density
            }

        if rows.Length = 1 then
            let error = sqrt (Moments.dot rows[0] rows[0])
            let t = (values[0] - hypothesis.Values[0]) / error

            { result with
                Estimate = values[0]
                StandardError = error
            }
            |> withStatistics (t * t) t
        else
            withStatistics (quadraticForm rows (Array.map2 (-) values hypothesis.Values)) nan result
