namespace Tailspan.Stats

/// Double weighting (Cai, Chen and Liao, 2023, Journal of Econometrics 234), reconstructed without the article.
[<RequireQualifiedAccess>]
module internal CaiChenLiao =
    /// The root mean square of a series' changes. x / sqrt(1 + x^2) flattens a persistent predictor only if that is
    /// large beside one, which it would not be once divided by its own standard deviation.
    let stepSize (predictor: float[]) : float =
        let changes = Array.map2 (-) predictor[1..] predictor[.. predictor.Length - 2]
        sqrt (Moments.dot changes changes / float changes.Length)

    let doubleWeighted (problem: TestProblem) : Estimate[] =
        problem.Scaled stepSize
        |> Array.mapi (fun index -> Instruments.randomWalk (problem.Settings.Stream $"walk/{index}"))
        |> Instrumented.twoStep problem (problem.Densities(DensityEstimator.Kernel, Density.normalBandwidth))
