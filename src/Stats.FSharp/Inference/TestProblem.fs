namespace Tailspan.Stats

/// A method made ready on one sample: for each level, the function that tests a hypothesis.
type internal Tester = (Hypothesis -> TestResult)[]

/// One sample at some levels, with the fits and densities that methods share. Each is computed when first needed.
type internal TestProblem(settings: TestSettings, taus: float[], sample: PredictiveSample) =
    let response = sample.Response
    let centred = Array.map Moments.centre sample.Predictors
    let design = Design.withIntercept centred response.Length
    let spread = Moments.standardDeviation response

    let ordinary =
        lazy
            (QuantileRegression.fitLevels taus design response
             |> Result.defaultWith (TestError.Fit >> UntestableException >> raise))

    let residualsOf (fit: QuantileFit) =
        Basis.combine design fit.Coefficients
        |> Array.map2
            (fun actual fitted ->
                // The rows that a fit passes through must not count as hits by an accident of rounding.
                if abs (actual - fitted) <= 1e-10 * spread then
                    0.0
                else
                    actual - fitted)
            response

    let residuals = lazy (Array.map residualsOf ordinary.Value)
    let simulated = lazy (Density.simulated settings taus design response)
    let projection = lazy (Instruments.project centred centred)

    let overlap =
        lazy (Overlap(settings.OverlapLags, taus, sample, fst projection.Value))

    member _.Settings: TestSettings = settings
    member _.Taus: float[] = taus
    member _.Sample: PredictiveSample = sample
    member _.Rows: int = response.Length

    /// The predictors less their means.
    member _.Centred: float[][] = centred

    /// An orthonormal basis Q of those, and the inverse of Q'X.
    member _.Projection: float[][] * float[][] = projection.Value

    /// By level, the regression on an intercept and the centred predictors.
    member _.Ordinary: QuantileFit[] = ordinary.Value

    /// By level, the residuals of that regression.
    member _.Residuals: float[][] = residuals.Value

    /// The predictors, each divided by some measure of its scale if the settings ask for that.
    member _.Scaled(scale: float[] -> float) : float[][] =
        if settings.Standardize then
            sample.Predictors
            |> Array.map (fun column ->
                let size = scale column
                column |> Array.map (fun value -> value / size))
        else
            sample.Predictors

    /// By level, the density that the settings choose for a method whose own is `own`.
    member _.Densities(own: DensityEstimator, bandwidth: float[] -> float) : float[] =
        let densities =
            match settings.Density, own with
            | DensityEstimator.Known value, _ -> Array.create taus.Length value
            | DensityEstimator.Simulated, _
            | DensityEstimator.MethodsOwn, DensityEstimator.Simulated -> simulated.Value
            | _ ->
                residuals.Value
                |> Array.map (fun errors -> Density.kernel (bandwidth errors) errors)

        // Where the response has an atom, what remains of the scatter is rounding error.
        match
            densities
            |> Array.tryFindIndex (fun density -> density * spread >= 1e9 || System.Double.IsNaN(density * spread))
        with
        | _ when settings.Density.IsKnown -> densities
        | Some level -> raise (UntestableException(TestError.NoDensity taus[level]))
        | None when settings.OverlapLags > 0 -> Array.map2 min densities overlap.Value.DensityBounds
        | None -> densities

    /// By level, the estimate from slopes whose error is about `loadings` times the sums of `weights` with the scores,
    /// over the density. The weights are orthonormal columns.
    member _.Estimator(weights: float[][], loadings: float[][]) : int -> float -> float[] -> Estimate =
        let rootAt =
            if settings.OverlapLags = 0 then
                fun _ -> loadings
            else
                overlap.Value.Root weights >> Array.map (Basis.combine loadings)

        let factor =
            if settings.OverlapLags = 0 || settings.Density.IsKnown then
                1.0
            else
                overlap.Value.SmallSampleFactor

        fun level density slopes ->
            let scale = sqrt (factor * taus[level] * (1.0 - taus[level])) / density

            {
                Slopes = slopes
                Root = rootAt level |> Array.map (Array.map ((*) scale))
                Density = density
            }

/// Estimators that use an instrument for each predictor.
[<RequireQualifiedAccess>]
module internal Instrumented =
    /// By level: split the predictors into what the instruments explain and the rest, regress on both, and keep the
    /// slopes on the first part. Double weighting spans the same columns and solves to the same slopes.
    let twoStep (problem: TestProblem) (densities: float[]) (instruments: float[][]) : Estimate[] =
        let count = instruments.Length

        let basis, inverse =
            Instruments.project (Array.map Moments.centre instruments) problem.Centred

        let rest = problem.Centred |> Array.map (Basis.residual basis)
        let design = Design.withIntercept (Array.append basis rest) problem.Rows

        match QuantileRegression.fitLevels problem.Taus design problem.Sample.Response with
        | Error(FitError.CollinearColumn column) ->
            raise (UntestableException(TestError.NoInstrument((column - 1) % count)))
        | Error error -> raise (UntestableException(TestError.Fit error))
        | Ok fits ->
            let estimate = problem.Estimator(basis, inverse)

            fits
            |> Array.mapi (fun level fit ->
                estimate level densities[level] (Basis.combine inverse fit.Coefficients[1..count]))

    let tester (method: PredictabilityMethod) (problem: TestProblem) (estimates: Estimate[]) : Tester =
        Array.map2 (Wald.test method) problem.Taus estimates
