/// Irregular series from integer arithmetic, which an oracle in another language can reproduce exactly.
module Tailspan.Stats.Tests.Study.Patterns

open Xunit

[<Literal>]
let Rows = 120

/// The k-th series, between -0.5 and 0.5.
let noise (k: int) : float[] =
    Array.init Rows (fun t ->
        float ((t * t * (2 * k + 7) + t * (31 * k + 3) + k * k * 17) % 1009) / 1009.0
        - 0.5)

/// A weighted sum of series.
let mix (terms: (float * float[]) list) : float[] =
    Array.init Rows (fun t -> terms |> List.sumBy (fun (weight, series) -> weight * series[t]))

/// Series 1 plus 0.6 times its previous value, the last standing before the first.
let correlated: float[] =
    mix [ 1.0, noise 1; 0.6, Array.permute (fun t -> (t + 1) % Rows) (noise 1) ]

let assertClose (tolerance: float) (expected: float list) (actual: float[]) : unit =
    Assert.Equal(expected.Length, actual.Length)

    expected
    |> List.iteri (fun index value -> Assert.Equal(value, actual[index], tolerance))
