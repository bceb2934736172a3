// A quantile regression and the paper's test, on synthetic data. library.md says how to run it.
#r "Tailspan.Stats.dll"

open Tailspan.Stats

// x is a random walk, and the next y is 0.05 x plus noise.
let random = RandomStream(1L, "example")
let x = random.Normals 499 |> Array.scan (+) 0.0
let y = x |> Array.map (fun known -> 0.05 * known + random.Normal())

match QuantileRegression.fit 0.5 (Design.withIntercept [| x |] x.Length) y with
| Ok fit -> printfn $"median slope %.3f{fit.Coefficients[1]}"
| Error error -> failwith $"%A{error}"

let settings = TestSettings(DensityDraws = 200, Workers = Workers.AllCores)
let methods = [| PredictabilityMethod.Robust |]
let hypotheses = Hypotheses.marginal [| "x" |]

match Predictability.test settings methods [| 0.1; 0.5; 0.9 |] hypotheses (PredictiveSample(y, [| x |])) with
| Ok results ->
    for result in results do
        printfn $"tau %.1f{result.Tau}: estimate %.3f{result.Estimate}, p-value %.4f{result.PValue}"
| Error error -> failwith $"%A{error}"
