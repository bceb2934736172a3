namespace Tailspan.Stats

open System

/// Tests of whether predictors move the quantiles of a response.
[<RequireQualifiedAccess>]
module Predictability =
    let private simulatesDensity (settings: TestSettings) (method: PredictabilityMethod) : bool =
        if method.IsRobust || method.IsSplitIv || method.IsConventional then
            settings.Density.IsSimulated || settings.Density.IsMethodsOwn
        else
            settings.Density.IsSimulated
            && not (method.IsFanLee2019 || method.IsLiuEtAl2023 || method.IsIvxMean)

    /// The fewest rows on which a method runs. Far more are needed to trust it in a tail.
    let rowsNeeded (settings: TestSettings) (method: PredictabilityMethod) (predictors: int) : int =
        let whole (rows: float) = int (min 1e9 rows) + 1

        let density =
            if simulatesDensity settings method then
                2 * (predictors + 1 + settings.DensityRegressors)
            else
                0

        // The instrument's root must be positive, and each part must have some rows.
        let instrument =
            whole (abs (settings.InstrumentConstant predictors) ** (1.0 / settings.Delta))

        let split = whole (2.0 / min settings.Split (1.0 - settings.Split))
        let lee = whole (settings.LeeC.GetValueOrDefault 0.0)

        let own =
            match method with
            | PredictabilityMethod.Robust
            | PredictabilityMethod.SplitIv -> max instrument split
            | PredictabilityMethod.TwoStepIvx -> instrument
            | PredictabilityMethod.Lee2016 -> lee
            | PredictabilityMethod.FanLee2019 -> max lee (2 * settings.BlockLength.GetValueOrDefault 0)
            | PredictabilityMethod.IvxMean -> 2 * settings.MeanLags.GetValueOrDefault 0
            | _ -> 0

        List.max [ 20; 2 * (2 * predictors + 1); 5 * (settings.OverlapLags + 1); density; own ]

    let private require (isMet: bool) (argument: string) (message: string) =
        if not isMet then
            invalidArg argument message

    let private checkSettings (settings: TestSettings) (methods: PredictabilityMethod[]) (predictors: int) =
        let need isMet = require isMet (nameof settings)
        let uses method = Array.contains method methods
        need (settings.InstrumentConstant predictors < 0.0) "InstrumentC must be negative."
        need (settings.Delta > 0.5 && settings.Delta < 1.0) "Delta must lie between 0.5 and 1."
        need (settings.Split > 0.0 && settings.Split < 1.0) "Split must lie between 0 and 1."

        need
            (settings.EnhancementLevel > 0.5 && settings.EnhancementLevel < 1.0)
            "EnhancementLevel must lie between 0.5 and 1."

        need
            (settings.DensityDraws > 0 && settings.DensityRegressors > 0)
            "DensityDraws and DensityRegressors must be positive."

        need
            (settings.BootstrapDraws > 0 && settings.BlockLength.GetValueOrDefault 1 > 0)
            "BootstrapDraws and BlockLength must be positive."

        need (settings.OverlapLags >= 0 && settings.MeanLags.GetValueOrDefault 0 >= 0) "Lags cannot be negative."
        need (settings.LeeC.GetValueOrDefault 1.0 > 0.0) "LeeC must be positive."

        need
            (settings.PersistentPredictor >= 0 && settings.PersistentPredictor < predictors)
            "PersistentPredictor is out of range."

        need (predictors = 1 || not (uses PredictabilityMethod.FanLee2019)) "FanLee2019 takes one predictor."

        need
            (settings.OverlapLags = 0 || not (uses PredictabilityMethod.IvxMean))
            "IvxMean has no variance for overlap."

        match settings.Density with
        | DensityEstimator.Known value ->
            need (value > 0.0 && Double.IsFinite value) "A known density must be positive."
        | _ -> ()

    /// Runs work on a sample that is known to be finite and of full rank, and returns what the data refuse as an error.
    let internal solve
        (settings: TestSettings)
        (taus: float[])
        (sample: PredictiveSample)
        (needed: int)
        (work: TestProblem -> 'Result)
        =
        let rows = sample.Response.Length

        require
            (taus |> Array.forall (fun tau -> tau > 0.0 && tau < 1.0))
            (nameof taus)
            "Levels must lie between 0 and 1."

        require
            (sample.Predictors.Length > 0
             && sample.Predictors |> Array.forall (fun column -> column.Length = rows))
            (nameof sample)
            "Need at least one predictor, each as long as the response."

        require
            (sample.Periods.Length = rows
             && sample.Periods |> Seq.pairwise |> Seq.forall (fun (a, b) -> a < b))
            (nameof sample)
            "Need one period for each row, in ascending order."

        if rows < needed then
            Error(TestError.TooFewRows(rows, needed))
        else
            // The solver names a missing value or a collinear column, which centring and instruments would disguise.
            match QuantileRegression.fit 0.5 (Design.withIntercept sample.Predictors rows) sample.Response with
            | Error error -> Error(TestError.Fit error)
            | Ok fit when fit.Loss <= 1e-10 * float rows * Moments.standardDeviation sample.Response ->
                Error(TestError.NoDensity nan)
            | Ok _ ->
                try
                    Ok(work (TestProblem(settings, taus, sample)))
                with UntestableException error ->
                    Error error

    let private testers (methods: PredictabilityMethod[]) (problem: TestProblem) : Tester[] =
        let split = lazy (PaperTests.splitIv problem)
        let conventional = lazy (PaperTests.conventional problem)

        methods
        |> Array.map (fun method ->
            let wald = Instrumented.tester method problem

            match method with
            | PredictabilityMethod.Robust -> PaperTests.robust problem split.Value conventional.Value
            | PredictabilityMethod.SplitIv -> wald split.Value
            | PredictabilityMethod.Conventional -> wald conventional.Value
            | PredictabilityMethod.TwoStepIvx -> wald (PaperTests.twoStepIvx problem)
            | PredictabilityMethod.Lee2016 -> wald (Lee.ivxQr problem)
            | PredictabilityMethod.FanLee2019 -> Lee.blockBootstrap problem
            | PredictabilityMethod.CaiChenLiao2023 -> wald (CaiChenLiao.doubleWeighted problem)
            | PredictabilityMethod.LiuEtAl2023 -> Liu.randomWeighted problem
            | PredictabilityMethod.IvxMean -> [| Wald.test method nan (IvxMean.estimate problem) |])

    /// Tests each hypothesis at each level by each method. Results are ordered by method, then level, then hypothesis;
    /// IvxMean gives one for each hypothesis. Methods asked for together share their fits and densities.
    let test
        (settings: TestSettings)
        (methods: PredictabilityMethod[])
        (taus: float[])
        (hypotheses: Hypothesis[])
        (sample: PredictiveSample)
        : Result<TestResult[], TestError> =
        let predictors = sample.Predictors.Length
        checkSettings settings methods (max 1 predictors)

        for hypothesis in hypotheses do
            require
                (hypothesis.Weights.Length = hypothesis.Values.Length
                 && hypothesis.Weights |> Array.forall (fun row -> row.Length = predictors)
                 && Hypotheses.isTestable hypothesis)
                (nameof hypotheses)
                "Each hypothesis needs independent rows, with one weight for each predictor and one value for each row."

        let needed =
            methods
            |> Array.fold (fun most method -> max most (rowsNeeded settings method predictors)) 0

        // Where the density's columns of noise overfit a tail, that one level would decide a whole family of tests.
        let discountOverfitted (result: TestResult) =
            let inTail = float sample.Response.Length * min result.Tau (1.0 - result.Tau)

            if
                simulatesDensity settings result.Method
                && 3.0 * inTail < float settings.DensityRegressors - 1e-9
            then
                { result with PValueToCombine = 1.0 }
            else
                result

        testers methods
        >> Array.concat
        >> Array.collect (fun test -> Array.map (test >> discountOverfitted) hypotheses)
        |> solve settings taus sample needed

    /// At each level, whether the hits of the ordinary regression are serially correlated, as the tests assume not.
    let diagnose
        (settings: TestSettings)
        (taus: float[])
        (sample: PredictiveSample)
        : Result<HitDiagnostic[], TestError> =
        // Bartlett's formula, for hits whose autocorrelation falls to zero over the overlap.
        let standardError =
            sqrt ((1.0 + float settings.OverlapLags / 2.0) / float sample.Response.Length)

        let describe (tau: float) (residuals: float[]) =
            let hits = Hits.below 0.0 residuals

            let correlations =
                Hits.autocorrelations sample.Periods (settings.OverlapLags + 1) hits

            {
                Tau = tau
                Hits = int (Array.sum hits)
                Autocorrelation = correlations[0]
                AutocorrelationBeyondOverlap = Array.last correlations
                IsSeriallyCorrelated = Array.last correlations > max 0.1 (2.576 * standardError)
            }

        solve settings taus sample (sample.Predictors.Length + 2) (fun problem ->
            Array.map2 describe taus problem.Residuals)

    /// The rows that should lie beyond a quantile before a test there is trusted.
    let tailRowsNeeded (settings: TestSettings) (predictors: int) : int =
        let noise =
            if settings.Density.IsKnown || settings.Density.IsKernel then
                0
            else
                settings.DensityRegressors

        max 10 ((predictors + 1 + noise + 2) / 3)

    /// For each predictor, 1 / (1 - R^2) of its regression on an intercept and the others: how many times collinearity
    /// multiplies the variance of its slope. All are infinite if the predictors are exactly collinear.
    let varianceInflation (predictors: float[][]) : float[] =
        let centred = Array.map Moments.centre predictors

        try
            if predictors.Length < 2 then
                Array.create predictors.Length 1.0
            else
                Array.transpose (snd (Instruments.project centred centred))
                |> Array.map2 (fun column row -> Moments.dot column column * Moments.dot row row) centred
        with UntestableException _ ->
            Array.create predictors.Length infinity
