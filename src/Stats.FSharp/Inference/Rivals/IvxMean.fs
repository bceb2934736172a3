namespace Tailspan.Stats

/// The IVX Wald test of the mean (Kostakis, Magdalinos and Stamatogiannis, 2015, Review of Financial Studies 28).
[<RequireQualifiedAccess>]
module internal IvxMean =
    /// O_ve' O_vv^-1 O_ve: the part of the errors' variance that the predictors' shocks explain in the long run.
    let private explainedVariance (problem: TestProblem) (errors: float[]) : float =
        let sample, rows = problem.Sample, float problem.Rows

        let lags =
            problem.Settings.MeanLags.GetValueOrDefault(int (System.Math.Cbrt rows + 1e-9))

        let shocks =
            Array.init sample.Predictors.Length (Instruments.shocks sample >> Hits.byPeriod sample.Periods)

        let weightedLags (a: float[]) (b: float[]) =
            Array.init lags (fun index ->
                (1.0 - float (index + 1) / float (lags + 1))
                * Hits.laggedProduct (index + 1) a b)
            |> Array.sum

        let oneSided (a: float[]) (b: float[]) = Moments.dot a b + weightedLags a b
        let dated = Hits.byPeriod sample.Periods errors
        let withErrors = shocks |> Array.map (fun shock -> oneSided shock dated)

        shocks
        |> Array.map (fun a -> shocks |> Array.map (fun b -> oneSided a b + weightedLags b a))
        |> Numerics.tryInverse
        |> Option.map (fun inverse -> Moments.dot withErrors (Basis.combine inverse withErrors) / rows)
        |> Option.defaultWith (fun () -> raise (UntestableException(TestError.NoInstrument 0)))

    let estimate (problem: TestProblem) : Estimate =
        let rows = float problem.Rows
        let response = Moments.centre problem.Sample.Response

        let errors = Basis.residual (fst problem.Projection) response

        let variance = Moments.dot errors errors / rows

        let instruments =
            problem.Centred |> Array.map (Instruments.ivx (1.0 - rows ** -0.95) 0.0)

        let basis, inverse = Instruments.project instruments problem.Centred
        let means = Array.map Moments.mean basis
        let correction = rows * (variance - explainedVariance problem errors)

        let middle =
            means
            |> Array.mapi (fun i a ->
                means
                |> Array.mapi (fun j b -> (if i = j then variance else 0.0) - correction * a * b))

        {
            Slopes = Basis.combine inverse (Basis.coordinates basis response)
            Root = Basis.squareRoot 0.0 middle |> Array.map (Basis.combine inverse)
            Density = nan
        }
