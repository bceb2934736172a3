namespace Tailspan.Stats

open System

/// Samples from a known process, and the tests' results on them.
[<RequireQualifiedAccess>]
module MonteCarlo =
    let private shock (design: SimulationDesign) (stream: RandomStream) : float =
        if design.StudentDegrees.HasValue then
            // Bailey (1994), scaled to unit variance.
            let degrees = design.StudentDegrees.Value
            let radius = sqrt ((degrees - 2.0) * (stream.Uniform() ** (-2.0 / degrees) - 1.0))
            radius * cos (2.0 * Math.PI * stream.Uniform())
        else
            stream.Normal()

    let private errorsFrom (design: SimulationDesign) (shocks: float[]) : float[] =
        let errors = Array.zeroCreate shocks.Length
        let mutable variance = 1.0 / (1.0 - design.Arch - design.Garch)

        for period in 0 .. shocks.Length - 1 do
            let error = sqrt variance * shocks[period]
            errors[period] <- design.ErrorScale * error
            variance <- 1.0 + design.Arch * error * error + design.Garch * variance

        errors

    let private check (design: SimulationDesign) =
        let lists =
            Array.append [| design.Gamma; design.Means; design.Starts; design.BetaWeights |] design.Noise

        if
            design.Rho.Length = 0
            || lists |> Array.exists (fun values -> values.Length <> design.Rho.Length)
        then
            invalidArg (nameof design) "Need one value of each kind for each predictor."

        if
            design.Rows < 1
            || design.Horizon < 1
            || design.StudentDegrees.GetValueOrDefault 3.0 <= 2.0
        then
            invalidArg (nameof design) "Rows and Horizon must be positive, and StudentDegrees above 2."

        if design.Arch < 0.0 || design.Garch < 0.0 || design.Arch + design.Garch >= 1.0 then
            invalidArg (nameof design) "Arch and Garch cannot be negative, and must sum to less than 1."

    let private withSlopes (slopes: float[]) (sample: PredictiveSample) : PredictiveSample =
        let response =
            Array.map2 (+) sample.Response (Basis.combine sample.Predictors slopes)

        PredictiveSample(response, sample.Predictors, Next = sample.Next)

    /// One sample, whose slopes are beta times the design's weights.
    let draw (design: SimulationDesign) (beta: float) (stream: RandomStream) : PredictiveSample =
        check design
        let rows = design.Rows
        let shocks = Array.init (rows + design.Horizon - 1) (fun _ -> shock design stream)
        let errors = errorsFrom design shocks
        let noise = design.Noise |> Array.map (fun _ -> stream.Normals rows)

        let path (index: int) =
            let steps =
                Basis.combine noise (design.Noise |> Array.map (fun column -> column[index]))

            Basis.addTo steps design.Gamma[index] shocks[.. rows - 1]

            steps
            |> Array.scan (fun value step -> design.Rho[index] * value + step) design.Starts[index]
            |> Array.map ((+) design.Means[index])

        let paths = Array.init design.Rho.Length path

        let response =
            Array.init rows (fun row -> 1.0 + Array.sum errors[row .. row + design.Horizon - 1])

        PredictiveSample(response, Array.map (Array.take rows) paths, Next = Array.map Array.last paths)
        |> withSlopes (Array.map ((*) beta) design.BetaWeights)

    /// A design with a sample's rows, persistence, correlations, scales and kurtosis, for returns over `horizon` periods.
    /// Its beta is in standard deviations of the error for one standard deviation of a predictor.
    let fitDesign (horizon: int) (sample: PredictiveSample) : Result<SimulationDesign, TestError> =
        if horizon < 1 then
            invalidArg (nameof horizon) "The horizon must be positive."

        Predictability.solve (TestSettings()) [||] sample (20 + horizon) (fun _ -> FittedDesign.estimate horizon sample)

    /// Whether adding x'b to the response adds b to the method's slopes and changes nothing else.
    let private isEquivariant (method: PredictabilityMethod) : bool =
        not method.IsLee2016 && not method.IsFanLee2019

    /// One numbered replication: the results of Predictability.test for each beta, all on the same shocks.
    /// An equivariant method runs once, since testing a slope of b against 0 is testing a slope of 0 against -b.
    let replicate
        (settings: TestSettings)
        (methods: PredictabilityMethod[])
        (taus: float[])
        (hypotheses: Hypothesis[])
        (design: SimulationDesign)
        (betas: float[])
        (replication: int)
        : Result<TestResult[][], TestError> =
        let own = settings.WithLabel $"{settings.Label}/{replication}"
        let sample = draw design 0.0 (own.Stream "sample")

        let slopes =
            betas |> Array.map (fun beta -> Array.map ((*) beta) design.BetaWeights)

        let once, each = Array.partition isEquivariant methods

        let test (chosen: PredictabilityMethod[]) (nulls: Hypothesis[]) (data: PredictiveSample) =
            if chosen.Length = 0 then
                [||]
            else
                Predictability.test own chosen taus nulls data
                |> Result.defaultWith (UntestableException >> raise)

        let moves =
            slopes
            |> Array.map (fun b -> hypotheses |> Array.map (fun h -> Basis.coordinates h.Weights b))

        let shifted =
            moves
            |> Array.collect (
                Array.map2
                    (fun h move ->
                        { h with
                            Values = Array.map2 (-) h.Values move
                        })
                    hypotheses
            )

        try
            let shared = test once shifted sample |> Array.chunkBySize hypotheses.Length

            let atBeta (index: int) =
                let restore (move: float[]) (result: TestResult) =
                    { result with
                        Estimate = result.Estimate + move[0]
                    }

                [|
                    for group in index .. betas.Length .. shared.Length - 1 do
                        yield! Array.map2 restore moves[index] shared[group]
                    yield! test each hypotheses (withSlopes slopes[index] sample)
                |]
                |> Array.groupBy _.Method
                |> Array.sortBy (fun (method, _) -> Array.IndexOf(methods, method))
                |> Array.collect snd

            Ok(Array.init betas.Length atBeta)
        with UntestableException error ->
            Error error
