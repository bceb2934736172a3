namespace Tailspan.Stats

open System.Collections.Concurrent

/// The four statistics of Liao, Li and Fan, "Robust Bond Risk Premia Predictability Test in the Quantiles", section 3.
[<RequireQualifiedAccess>]
module internal PaperTests =
    let private instruments (problem: TestProblem) : float[][] =
        let constant = problem.Settings.InstrumentConstant problem.Centred.Length
        let root = 1.0 + constant / float problem.Rows ** problem.Settings.Delta
        problem.Scaled Moments.standardDeviation |> Array.map (Instruments.ivx root 0.0)

    let private simulatedDensities (problem: TestProblem) =
        problem.Densities(DensityEstimator.Simulated, Density.robustBandwidth)

    let twoStepIvx (problem: TestProblem) : Estimate[] =
        instruments problem
        |> Instrumented.twoStep problem (problem.Densities(DensityEstimator.Kernel, Density.robustBandwidth))

    let splitIv (problem: TestProblem) : Estimate[] =
        let firstPart = int (problem.Settings.Split * float problem.Rows)
        let split = Instruments.split firstPart (instruments problem)
        Instrumented.twoStep problem (simulatedDensities problem) split

    let conventional (problem: TestProblem) : Estimate[] =
        let estimate = problem.Estimator(problem.Projection)

        simulatedDensities problem
        |> Array.mapi (fun level density -> estimate level density problem.Ordinary[level].Coefficients[1..])

    /// Far beyond any critical value, and still a number that every program can read.
    [<Literal>]
    let private LargestTerm = 1e300

    let robust (problem: TestProblem) (split: Estimate[]) (ordinary: Estimate[]) : Tester =
        let settings = problem.Settings
        let normalBound = Numerics.normalQuantile settings.EnhancementLevel
        let bounds = ConcurrentDictionary<int, float * float>()

        // The conventional statistic is not chi-square under persistence, so the added term makes tiny p-values too
        // common. Many tests at once turn on just those, and need a bound that is passed far more rarely.
        let strictLevel = 1.0 - max 1e-12 (pown (1.0 - settings.EnhancementLevel) 2)

        let boundsFor (degrees: int) =
            Numerics.chiSquareQuantile degrees settings.EnhancementLevel, Numerics.chiSquareQuantile degrees strictLevel

        let term (ratio: float) =
            let size = abs ratio ** (1.0 / (1.0 - settings.Delta)) / sqrt (float problem.Rows)
            System.Math.CopySign(min LargestTerm size, ratio)

        problem.Taus
        |> Array.mapi (fun level tau hypothesis ->
            let main = Wald.test PredictabilityMethod.Robust tau split[level] hypothesis

            let added =
                Wald.test PredictabilityMethod.Conventional tau ordinary[level] hypothesis

            let bound, strictBound = bounds.GetOrAdd(main.Degrees, boundsFor)

            let enhanced (divisor: float) =
                main.Statistic + term (added.Statistic / divisor)

            { Wald.withStatistics (enhanced bound) (main.TStatistic + term (added.TStatistic / normalBound)) main with
                PValueToCombine = Numerics.chiSquareSurvival main.Degrees (enhanced strictBound)
            })
