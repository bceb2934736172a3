/// Simulated samples, and short ways to test them.
module Tailspan.Stats.Tests.Inference.Simulated

open Microsoft.FSharp.Reflection
open Xunit
open Tailspan.Stats

let everyMethod: PredictabilityMethod[] =
    FSharpType.GetUnionCases typeof<PredictabilityMethod>
    |> Array.map (fun case -> FSharpValue.MakeUnion(case, [||]) :?> PredictabilityMethod)

let quick () : TestSettings =
    TestSettings(DensityDraws = 3, BootstrapDraws = 40)

let value (result: Result<'Value, 'Error>) : 'Value =
    result
    |> Result.defaultWith (fun error -> failwith $"Expected a result, got %A{error}")

/// 201 rows, with a first predictor that is persistent and others that are not.
let sample (predictors: int) (seed: int) : PredictiveSample =
    let design =
        SimulationDesign(201, Array.take predictors [| 0.98; 0.5; 0.2 |], Array.create predictors 1.0)

    MonteCarlo.draw design 0.01 (RandomStream(int64 seed, "sample"))

let nulls (predictors: int) : Hypothesis[] =
    Array.append (Hypotheses.marginal (Array.init predictors string)) [| Hypotheses.joint predictors |]

let run
    (settings: TestSettings)
    (methods: PredictabilityMethod[])
    (tau: float)
    (data: PredictiveSample)
    : TestResult[] =
    Predictability.test settings methods [| tau |] (nulls data.Predictors.Length) data
    |> value

let assertClose (tolerance: float) (expected: float[]) (actual: float[]) : unit =
    let isNear (a: float) (b: float) =
        a.Equals b || abs (a - b) <= tolerance * (1.0 + abs a)

    Assert.True(Array.forall2 isNear expected actual, $"Expected %A{expected}, got %A{actual}")
